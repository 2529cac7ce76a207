import { type DelegateList, PropertyError } from "@propertyhelper/core";
import { envEvaluator } from "@propertyhelper/evaluator-env";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { systemProperties } from "@propertyhelper/system-properties";
import type { SyntaxName } from "./config.js";

/** The delegates of each syntax, besides the environment. */
export const SYNTAXES: Record<SyntaxName, (only?: readonly string[]) => DelegateList> = {
  ant: () => [antPreset(), systemProperties()],
  compose: (only) => shellExpander({ dialect: "compose", only }),
  envsubst: (only) => shellExpander({ dialect: "envsubst", only }),
  spring: () => [springPreset(), systemProperties()],
};

/** The delegates of a syntax, if one is named. With `env`, its variables are seen under their plain names. */
export function delegatesOf(
  syntax: SyntaxName | undefined,
  only: readonly string[] | undefined,
  env: Record<string, string | undefined> | undefined,
): DelegateList {
  if (syntax !== undefined && !Object.hasOwn(SYNTAXES, syntax)) {
    throw new PropertyError(
      "USAGE",
      `The option syntax must be one of ${Object.keys(SYNTAXES).join(", ")}, not "${syntax}".`,
    );
  }
  if (only && syntax !== "compose" && syntax !== "envsubst") {
    throw new PropertyError(
      "USAGE",
      "A list of the only names to expand needs the syntax compose or envsubst.",
    );
  }
  const environment = env
    ? { ...envEvaluator({ prefix: "", env, relaxed: syntax === "spring" }), name: "environment" }
    : [];
  return [environment, syntax ? SYNTAXES[syntax](only) : []];
}
