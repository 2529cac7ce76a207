import type { BuildResult, Guess, Slip, Uncertainty } from "@propertyhelper/buildfile";
import type { Problem } from "../problem.js";
import type { Draft } from "./draft.js";
import { listed, showPath } from "./wording.js";

const because = ({ task, file, line, reason }: Uncertainty): string =>
  `<${task}> at ${showPath(file)}:${line} ${reason}`;

const uncertain = (reason: string, file?: string, line?: number): Draft => ({
  level: "warning",
  error: { code: "UNCERTAIN", reason, file, line },
});

/** Those of `names` whose value is uncertain. */
export async function uncertainValues(build: BuildResult, names: readonly string[]): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const name of names) {
    const cause = await build.uncertaintyOf(name);
    if (cause) drafts.push(uncertain(`"${name}" is uncertain: ${because(cause)}; -D${name}=... settles it.`));
  }
  return drafts;
}

/** The skipped steps that could have added to a list of properties. */
export const openEnds = ({ openEnded }: BuildResult): Draft[] =>
  openEnded.map((cause) => uncertain(`The list may be incomplete: ${because(cause)}.`));

/** The steps of a run whose outcome is uncertain, with one problem for each cause. */
export function guesses(build: BuildResult): Draft[] {
  const groups = new Map<string, Guess[]>();
  for (const guess of build.guesses)
    if (!groups.get(because(guess.cause))?.push(guess)) groups.set(because(guess.cause), [guess]);
  return Array.from(groups, ([cause, [first, ...rest]]) => {
    const { what, file, line } = first as Guess;
    const placeOf = (it: Guess): string =>
      `${it.file === file ? "line " : `${showPath(it.file)}:`}${it.line}`;
    const others = rest.flatMap((it) =>
      it.what === what && it.line === line ? [] : `${it.what} (${placeOf(it)})`,
    );
    const alike = others.length ? ` The same holds for ${listed(others)}.` : "";
    return uncertain(`In a dry run, ${what} is uncertain: ${cause}.${alike}`, file, line);
  });
}

/** Sums up the skipped tasks in one line. */
export function skippedTasks({ skipped }: BuildResult): Problem[] {
  const counts = new Map<string, number>();
  for (const { task } of skipped) counts.set(task, (counts.get(task) ?? 0) + 1);
  const tasks = Array.from(counts, ([task, count]) => (count > 1 ? `${task} (${count})` : task));
  return tasks.length
    ? [{ level: "hint", code: "NOTE", message: `A dry run skips ${tasks.join(", ")}.` }]
    : [];
}

/**
 * The unset names of a build. Each typo is one error. Of the names that may come from outside, each is said once,
 * and those that one step may set are said together.
 */
export function unsetInBuild(slips: readonly Slip[]): Draft[] {
  const groups = new Map<unknown, Slip[]>();
  const told = new Set<string | undefined>();
  for (const slip of slips) {
    const { error, isError, suggestion, maybeSetBy } = slip;
    if (!isError && told.has(error.property)) continue;
    if (!isError) told.add(error.property);
    const cause = isError || suggestion !== undefined ? slip : maybeSetBy ? because(maybeSetBy) : "-D";
    if (!groups.get(cause)?.push(slip)) groups.set(cause, [slip]);
  }
  return Array.from(groups.values(), ([first, ...others]) => draftOf(first as Slip, others));
}

function draftOf({ error, owner, suggestion, isError, maybeSetBy }: Slip, others: readonly Slip[]): Draft {
  const needs = `it needs -D${error.property}=... on the command line`;
  const fromOutside = maybeSetBy
    ? `${because(maybeSetBy)}; unless that sets it, ${needs}`
    : `nothing in the build sets it, so ${needs}`;
  const alike = others.length
    ? `. The same holds for ${listed(others.map((it) => it.error.property ?? ""))}`
    : "";
  const guess = suggestion === undefined ? "" : `did you mean "${suggestion}"?`;
  const advice = isError ? guess : `${guess && `${guess} If not: `}${fromOutside}${alike}`;
  return { level: isError ? "error" : "warning", error, owner, advice };
}
