import type { Slip } from "@propertyhelper/buildfile";
import type { Finding } from "./findings.js";
import { because, listed } from "./uncertainty.js";

/**
 * The findings for the slips of a build. Each typo is one. Of the names that may come from outside, each is said once,
 * and those that one step may set are said together.
 */
export function findingsOfSlips(slips: readonly Slip[]): Finding[] {
  const groups = new Map<unknown, Slip[]>();
  const told = new Set<string | undefined>();
  for (const slip of slips) {
    const { error, isError, suggestion, maybeSetBy } = slip;
    if (!isError && told.has(error.property)) continue;
    if (!isError) told.add(error.property);
    const cause = isError || suggestion !== undefined ? slip : maybeSetBy ? because(maybeSetBy) : "-D";
    if (!groups.get(cause)?.push(slip)) groups.set(cause, [slip]);
  }
  return Array.from(groups.values(), ([first, ...others]) => findingOf(first as Slip, others));
}

function findingOf(
  { error, owner, suggestion, isError, maybeSetBy }: Slip,
  others: readonly Slip[],
): Finding {
  const needs = "it needs -DNAME=... on the command line".replace("NAME", () => error.property ?? "");
  const fromOutside = maybeSetBy
    ? `${because(maybeSetBy)}; unless that sets it, ${needs}`
    : `nothing in the build sets it, so ${needs}`;
  const alike = others.length
    ? `. The same holds for ${listed(others.map((it) => it.error.property ?? ""))}`
    : "";
  const guess = suggestion === undefined ? "" : `did you mean "${suggestion}"?`;
  const advice = isError ? guess : `${guess && `${guess} If not: `}${fromOutside}${alike}`;
  return { level: isError ? "error" : "uncertain", error, owner, advice };
}
