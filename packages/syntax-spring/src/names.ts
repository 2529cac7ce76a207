import type { Variables } from "@propertyhelper/resolve";

/** A name's parts: what stands in brackets, and what stands between dots. */
const ELEMENT = /\[([^[\]]*)\]|[^.[]+/g;

/** No key is longer. A name that has doubled itself would take minutes to take apart. */
const LONGEST_NAME = 4096;

/** Only a name in lower case with dashes, such as `app.max-size`, finds other spellings of itself. */
export const isCanonical = (name: string): boolean =>
  name.length <= LONGEST_NAME &&
  !/^$|^[.-]|\.[.-]|\.$|[^a-z\d.-]/.test(name.replace(/\[[^[\]]*\]/g, ".0").replace(/^\.0|\.(?=\.0)/g, ""));

/** The spelling under which `@ConfigurationProperties` looks a key up: `app.maxSize` and `app.max_size` are `app.max-size`. */
export const canonicalForm = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, "-").toLowerCase();

/** A name with one spelling for its brackets: `hosts[0]` is `hosts.0`, and `map.[a.b]` is `map[a.b]`. */
export const exactForm = (name: string): string =>
  name.includes("[") ? name.replace(/\.?\[(\d+)\]/g, ".$1").replaceAll(".[", "[") : name;

/** What all the spellings of a name share. Outside brackets, only letters and digits count, in any case. */
export function relaxedForm(name: string): string {
  if (name.length > LONGEST_NAME) return name;
  return Array.from(name.matchAll(ELEMENT), ([whole, inner]) => {
    if (inner === undefined) return whole.toLowerCase().replace(/[^\p{L}\d]/gu, "");
    return /^[a-z\d]+$/.test(inner) ? inner : whole;
  })
    .filter(Boolean)
    .join(".");
}

/** For each set of variables, their names by the relaxed form of the property that they stand for. */
const indexes = new WeakMap<Variables, Map<string, string>>();

function indexOf(variables: Variables): Map<string, string> {
  const index =
    indexes.get(variables) ??
    new Map(Object.keys(variables).map((it) => [relaxedForm(it.replaceAll("_", ".")), it]));
  indexes.set(variables, index);
  return index;
}

/** The variables that Spring tries for a property, in its order. */
export function variablesFor(name: string, variables: Variables): string[] {
  if (name.length > LONGEST_NAME) return [];
  const joined = name.replace(/\.?\[([^[\]]*)\]/g, ".$1").replaceAll(".", "_");
  const dashless = joined.replaceAll("-", "");
  const underscored = joined.replaceAll("-", "_");
  if (!isCanonical(name)) {
    const spellings = [name, joined, underscored];
    return [...spellings, ...spellings.map((it) => it.toUpperCase())];
  }
  const other = indexOf(variables).get(relaxedForm(name));
  return [dashless.toUpperCase(), dashless, underscored.toUpperCase(), underscored, name, other ?? joined];
}
