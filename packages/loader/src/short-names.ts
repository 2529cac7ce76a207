import { PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { isNotFound, type Module } from "./import.js";

const OWN_DELEGATES = [
  "evaluator-conditions",
  "evaluator-encodeurl",
  "evaluator-env",
  "evaluator-file",
  "evaluator-filters",
  "evaluator-refid",
  "evaluator-stringops",
  "evaluator-tostring",
  "evaluator-types",
  "expander-default",
  "expander-delimited",
  "expander-nested",
  "expander-shell",
  "local-properties",
  "preset-ant",
  "preset-spring",
  "system-properties",
];

/** The packages of this project's own delegates, by their short names. */
export const SHORT_NAMES: Readonly<Record<string, string>> = Object.fromEntries(
  OWN_DELEGATES.map((it) => [
    it.replace(/^(evaluator|expander|preset)-|-properties$/, ""),
    `@propertyhelper/${it}`,
  ]),
);

/** Imports a delegate's module, and gives its full name. An installed package beats a short name. */
export async function importDelegate(
  name: string,
  load: (name: string) => Promise<Module>,
): Promise<[string, Module]> {
  try {
    return [name, await load(name)];
  } catch (error) {
    const short = name.toLowerCase();
    const own = OWN_DELEGATES.includes(short) ? `@propertyhelper/${short}` : undefined;
    const full = Object.hasOwn(SHORT_NAMES, short) ? SHORT_NAMES[short] : own;
    if (!isNotFound(error)) throw error;
    if (full) return [full, await load(full)];
    // To tell the user to install a mistyped word would send them to a stranger's package.
    const nearest = suggest(short, [...Object.keys(SHORT_NAMES), ...OWN_DELEGATES]);
    const isModule = /[./\\@]/.test(name) || (name.includes("-") && !nearest);
    if (isModule || (error as PropertyError).code === "UNTRUSTED") throw error;
    const advice = nearest
      ? `did you mean ${nearest}?`
      : `it must be one of ${Object.keys(SHORT_NAMES).join(", ")}, an installed package or a path.`;
    throw new PropertyError("CONFIG", `The delegate "${name}" is unknown; ${advice}`);
  }
}
