/** No real name has this many steps, and a hostile one would take quadratic time. */
const MOST_STEPS = 32;

/** The starts of a name that end where `step` matches. */
export function pathsBefore(name: string, step: RegExp): string[] {
  const paths: string[] = [];
  for (const match of name.matchAll(step)) if (paths.push(name.slice(0, match.index)) === MOST_STEPS) break;
  return paths;
}

/** The lists that a name could be an item of. */
export const listsAround = (name: string): string[] => pathsBefore(name, /\.\d+(?=$|[.[])|\[\d+\]/g);

/** The lists and maps that a name could be in. */
export const branchesAround = (name: string): string[] => pathsBefore(name, /[.[]/g);
