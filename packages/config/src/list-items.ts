import type { PropertyDocument } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";

/** No real name has this many steps, and a hostile one would take quadratic time. */
const MOST_STEPS = 32;

const dotted = (name: string): string => name.replace(/\[(\d+)\]/g, ".$1");

/** The outermost list that a name could be an item of, if its index is spelt with a dot. */
const listOf = (name: string): string | undefined => /^(.+?)\.\d+(?=$|[.[])/.exec(name)?.[1];

/** The lists and maps that a dotted name is in. */
const branchesAround = (name: string): string[] =>
  Array.from(name.matchAll(/\./g), ({ index }) => index)
    .slice(0, MOST_STEPS)
    .map((index) => name.slice(0, index));

/**
 * Leaves out what a file has in a list, where a stronger setting such as `-D` has put a value of another kind: all
 * under a single value, and a single value under which it has set a key. `given` are the settings from no file.
 */
export function withoutReplacedItems(
  settings: Setting[],
  given: ReadonlySet<Setting>,
  documents: readonly PropertyDocument[],
): Setting[] {
  if (!given.size) return settings;
  const lists = new Set(documents.flatMap(({ lists }) => lists));
  const [singles, branches] = [new Set<string>(), new Set<string>()];
  return settings.filter((setting) => {
    const name = dotted(setting.name);
    if (given.has(setting)) {
      singles.add(name);
      for (const branch of branchesAround(name)) branches.add(branch);
      return true;
    }
    const around = branchesAround(name);
    const inBrackets = /^(.+?)\[\d+\]/.exec(setting.name)?.[1];
    const start = around.findIndex((it) => lists.has(it) || it === inBrackets);
    return start < 0 || !(branches.has(name) || around.slice(start).some((it) => singles.has(it)));
  });
}

/** `hosts[0]` and `hosts.0` are one item. Where the sources have both spellings, each setting counts under both. */
export function inSpellingsOf(settings: Setting[], documents: readonly PropertyDocument[]): Setting[] {
  const names = [...settings, ...documents.flatMap(({ entries }) => entries)].map(({ name }) => name);
  const inBrackets = names.filter((name) => name.includes("["));
  if (!inBrackets.length) return settings;
  const withDots = new Set([
    ...documents.flatMap(({ lists }) => lists),
    ...names.flatMap((it) => listOf(it) ?? []),
  ]);
  const others = new Map<string, string>();
  for (const name of inBrackets)
    if (dotted(name) !== name && withDots.has(listOf(dotted(name)) ?? ""))
      others.set(name, dotted(name)).set(dotted(name), name);
  return settings.flatMap((setting) => {
    const name = others.get(setting.name);
    return name === undefined ? setting : [setting, { ...setting, name }];
  });
}
