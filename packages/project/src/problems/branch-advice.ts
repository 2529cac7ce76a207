import type { Workspace } from "../workspace/workspace.js";

/** Gives the function that tells what to say of a name that is unset because it is that of a list or a map. */
export function branchAdviser({
  helper,
  settings,
  declared,
}: Workspace): (name: string) => string | undefined {
  /** For each list and map, its first item, or `undefined` if it is empty. */
  const branches = new Map<string, string | undefined>();
  const step = /[.[]/g;
  for (const { name } of settings) {
    step.lastIndex = 0;
    for (let depth = 0; depth < helper.limits.depth && step.test(name); depth++) {
      const branch = name.slice(0, step.lastIndex - 1);
      if (!branches.has(branch)) branches.set(branch, name);
    }
  }
  for (const { name, value } of declared)
    if (value === undefined && !branches.has(name)) branches.set(name, undefined);

  return (name) => {
    if (!branches.has(name)) return undefined;
    const member = branches.get(name);
    const whole = `print it with "get ${name} --json", or let it stand alone in a template under --escape yaml`;
    return `it is a list or a map, so ${member ? `name an item such as "${member}", ` : ""}${whole}`;
  };
}
