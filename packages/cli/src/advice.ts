import type { PropertyHelper } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { report } from "./terminal.js";

/** For each bundled delegate, the look of a name that needs it. */
const NEEDS: [delegate: string, name: RegExp][] = [
  ["env", /^env\./],
  ["nested", /\$\{/],
  ["stringops", /^[^:#%/]+(:[-=+?]|:\d+:\d+$|[#%]|\/.*\/)/],
  ["conditions", /^!?\w+\([^=]+=|^!(true|false)$|^!?(true|false)\s*[&+^|]/],
  ["encodeURL", /^encodeURL:/],
];

/** Comparing every unset name with every known one takes quadratic time, and nobody reads so far. */
const MOST_SUGGESTIONS = 100;

/** Gives the function that tells, in words to append to a message, what may be wrong with an unset name. */
export function adviser(helper: PropertyHelper): (name: string) => string {
  const given = new Map<string, string>();
  let known: string[] | undefined;

  function advise(name: string): string {
    const missing = NEEDS.filter(
      ([delegate, look]) => look.test(name) && !helper.delegates.some((it) => it.name === delegate),
    );
    if (/[\r\n]/.test(name)) return '; is a "}" missing?';
    if (missing.length)
      return `; it needs ${missing.map(([delegate]) => `--use ${delegate.toLowerCase()}`).join(" ")}`;
    if (given.size > MOST_SUGGESTIONS) return "";
    known ??= helper.getPropertyNames();
    const nearest = suggest(name, known);
    return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
  }

  return (name) => given.get(name) ?? (given.set(name, advise(name)).get(name) as string);
}

/** Reports that the property which the user asked for is unset. */
export function reportUnset(name: string, helper: PropertyHelper): void {
  report("error", `"${name}" is unset${adviser(helper)(name)}`);
}
