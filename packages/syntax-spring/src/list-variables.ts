import type { Environment, Setting } from "@propertyhelper/resolve";
import { append } from "./layers.js";
import { variablesFor } from "./names.js";

/** The variables that set one of `lists` or its items, as settings. They take their spelling from `names`. */
export function listVariables(
  lists: ReadonlySet<string>,
  names: readonly string[],
  environment: Environment,
): Setting[] {
  const itemsByList = new Map<string, string[]>();
  for (const variable of environment.delegate.getPropertyNames()) {
    for (const { index } of variable.matchAll(/[_.[]\d+(?![a-z\d])/gi))
      append(itemsByList, variable.slice(0, index), variable);
  }

  let spellings: Map<string | undefined, string> | undefined;
  function nameOf(variable: string, list: string, start: string): string {
    spellings ??= new Map(names.map((name) => [environment.variableOf(name), name]));
    const steps =
      variable
        .slice(start.length)
        .toLowerCase()
        .match(/[^_.[\]]+/g) ?? [];
    return spellings.get(variable) ?? [list, ...steps].join(".");
  }

  const found = [...lists].flatMap((list) => [
    list,
    ...variablesFor(list, {}).flatMap((start) =>
      (itemsByList.get(start) ?? []).map((variable) => nameOf(variable, list, start)),
    ),
  ]);
  return [...new Set(found)].flatMap((name) => {
    const value = environment.get(name);
    return value === undefined ? [] : { name, value };
  });
}
