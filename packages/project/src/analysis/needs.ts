import { MASK } from "@propertyhelper/secrets";
import type { Problem } from "../problem.js";
import { listed } from "../problems/wording.js";

/**
 * One hint for all the names that a project needs from outside, less those that an example has `declared`, and one for
 * each file that it lacks. With `strict`, each of all these is an error.
 */
export function problemsOfNeeds(
  needs: readonly Problem[],
  declared: ReadonlySet<string>,
  strict: boolean | undefined,
): Problem[] {
  const lacks = needs.filter(({ property }) => property === undefined);
  const files = [...new Map(lacks.reverse().map((it) => [it.message, it])).values()];
  // Inside a secret, `$name` is more likely a piece of a password. Such a need comes as a warning.
  const isPiece = ({ property, level }: Problem): boolean => property === MASK && level === "warning";
  const pieces = needs.filter(isPiece);
  const firsts = new Map<string, Problem>();
  for (const need of needs)
    if (need.property !== undefined && !isPiece(need) && !firsts.has(need.property))
      firsts.set(need.property, need);
  if (strict) return [...files, ...pieces, ...firsts.values()].map((it) => ({ ...it, level: "error" }));

  const problems = [...files.map((it): Problem => ({ ...it, level: "hint", code: "NEEDS" })), ...pieces];
  const wanted = [...firsts.keys()].filter((name) => !declared.has(name));
  const first = firsts.get(wanted[0] ?? "");
  if (!first) return problems;
  const words = wanted.map((name) => (name === MASK ? "a name inside a secret" : name));
  const message = `This project needs ${listed(words, Infinity)} from outside.`;
  const names = wanted.filter((name) => name !== MASK);
  return [...problems, { ...first, level: "hint", code: "NEEDS", message, names, quotation: undefined }];
}
