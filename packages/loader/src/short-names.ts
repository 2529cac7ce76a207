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

const shortNameOf = (own: string): string => own.replace(/^(evaluator|expander|preset)-|-properties$/, "");

/** Imports a delegate's module, and gives its full name. One of our short names beats an installed package. */
export async function importDelegate(
  name: string,
  load: (name: string) => Promise<Module>,
): Promise<[string, Module]> {
  const short = name.toLowerCase();
  const own = OWN_DELEGATES.find((it) => it === short || shortNameOf(it) === short);
  if (own) return [`@propertyhelper/${own}`, await load(`@propertyhelper/${own}`)];
  try {
    return [name, await load(name)];
  } catch (error) {
    // To tell the user to install a mistyped word would send them to a stranger's package.
    const known = OWN_DELEGATES.map(shortNameOf);
    const nearest = suggest(short, [...known, ...OWN_DELEGATES]);
    const isModule = /[./\\@]/.test(name) || (name.includes("-") && !nearest);
    if (!isNotFound(error) || isModule || (error as PropertyError).code === "UNTRUSTED") throw error;
    const advice = nearest
      ? `did you mean ${nearest}?`
      : `it must be one of ${known.join(", ")}, an installed package or a path.`;
    throw new PropertyError("USAGE", `The delegate "${name}" is unknown; ${advice}`);
  }
}
