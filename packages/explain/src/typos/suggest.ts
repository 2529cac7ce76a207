/** Words that are one edit apart and both in use, as in `HTTP_PORT` beside `HTTPS_PORT`. */
const SIBLINGS = /\d+|https?|wss?|[ug]id(?![a-z])/gi;

/** In a shorter name, one edit makes another word. */
const SHORTEST = 3;

/** The first candidate that `name` is a typo for: it is one edit away, or differs in letter case only. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  for (const candidate of candidates) if (isTypo(name, candidate)) return candidate;
  return undefined;
}

/** The rule for typos. */
export function isTypo(written: string, known: string): boolean {
  if (written === known || Math.max(written.length, known.length) < SHORTEST) return false;
  if (written.length === known.length && written.toLowerCase() === known.toLowerCase()) return true;
  return isOneEdit(written, known) && stemOf(written) !== stemOf(known);
}

const stemOf = (name: string): string => name.replace(SIBLINGS, (word) => (/\d/.test(word) ? "" : "\0"));

/** Whether a character is added, dropped or changed, or two have changed places. */
function isOneEdit(from: string, to: string): boolean {
  let start = 0;
  while (start < from.length && from[start] === to[start]) start++;
  let [fromEnd, toEnd] = [from.length, to.length];
  while (fromEnd > start && toEnd > start && from[fromEnd - 1] === to[toEnd - 1])
    [fromEnd, toEnd] = [fromEnd - 1, toEnd - 1];
  const [dropped, added] = [fromEnd - start, toEnd - start];
  const isSwap =
    dropped === 2 && added === 2 && from[start] === to[start + 1] && from[start + 1] === to[start];
  return (dropped <= 1 && added <= 1) || isSwap;
}
