import { DEFAULT_LIMITS, PropertyError } from "@propertyhelper/core";
import type { Entry, PropertyDocument } from "./entry.js";

const ON_PROFILE = /^spring\.config\.activate\.on-?profile(\.\d+|\[\d+\])?$/i;

/** Whether a document counts only under some profiles. */
export const dependsOnProfiles = ({ entries }: PropertyDocument): boolean =>
  entries.some(({ name }) => ON_PROFILE.test(name));

/** Whether a document counts: it names no profile, or one of its expressions fits. */
export function isActive(entries: readonly Entry[], profiles: readonly string[]): boolean {
  return fitsProfiles(
    entries.filter(({ name }) => ON_PROFILE.test(name)),
    profiles,
  );
}

/** Whether `conditions` hold no expression, or one such as `a & !b` that fits the profiles. No profile is `default`. */
export function fitsProfiles(
  conditions: readonly Pick<Entry, "value" | "line">[],
  profiles: readonly string[],
): boolean {
  const active = new Set(profiles.length ? profiles : ["default"]);
  const verdicts = conditions.flatMap(({ value, line }) =>
    value.split(",").flatMap((expression) => (expression.trim() ? fits(expression, active, line) : [])),
  );
  return !verdicts.length || verdicts.includes(true);
}

function fits(expression: string, active: ReadonlySet<string>, line: number): boolean {
  const tokens = expression.split(/([()&|!])/).flatMap((token) => token.trim() || []);
  let next = 0;

  function refuse(problem: string): never {
    throw new PropertyError("SYNTAX", `The expression of on-profile ${problem}.`, { line });
  }

  function operand(depth: number): boolean {
    const token = tokens[next++];
    if (depth > DEFAULT_LIMITS.depth) refuse("is nested too deeply");
    if (token === undefined || "&|)".includes(token)) refuse("lacks the name of a profile");
    if (token === "!") return !operand(depth + 1);
    if (token !== "(") return active.has(token);
    const value = chain(depth + 1);
    return tokens[next++] === ")" ? value : refuse('lacks a ")"');
  }

  function chain(depth: number): boolean {
    const values = [operand(depth)];
    const operator = tokens[next];
    while (tokens[next] === "&" || tokens[next] === "|") {
      if (tokens[next++] !== operator) refuse('mixes "&" and "|" without parentheses');
      values.push(operand(depth));
    }
    return operator === "&" ? values.every(Boolean) : values.some(Boolean);
  }

  const value = chain(0);
  return next === tokens.length ? value : refuse('lacks an "&" or a "|"');
}
