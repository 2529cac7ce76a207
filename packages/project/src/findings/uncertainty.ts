import type { BuildResult, Guess, Uncertainty } from "@propertyhelper/buildfile";
import type { Problem } from "../problem.js";
import type { Finding } from "./findings.js";
import { showPath } from "./wording.js";

export const because = ({ task, file, line, reason }: Uncertainty): string =>
  `<${task}> at ${showPath(file)}:${line} ${reason}`;

const uncertain = (reason: string, file?: string, line?: number): Finding => ({
  level: "uncertain",
  error: { code: "UNCERTAIN", reason, file, line },
});

/** Those of `names` whose value is uncertain. */
export async function uncertainValues(build: BuildResult, names: readonly string[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of names) {
    const cause = await build.uncertaintyOf(name);
    if (cause)
      findings.push(uncertain(`"${name}" is uncertain: ${because(cause)}; -D${name}=... settles it.`));
  }
  return findings;
}

/** The skipped steps that could have added to a list of properties. */
export const openEnds = ({ openEnded }: BuildResult): Finding[] =>
  openEnded.map((cause) => uncertain(`The list may be incomplete: ${because(cause)}.`));

/** How many things a message names. */
const MOST_LISTED = 12;

/** Things in a sentence, each once. */
export function listed(things: readonly string[], most = MOST_LISTED): string {
  const all = [...new Set(things)];
  const named = all.length > most ? [...all.slice(0, most - 1), `${all.length - most + 1} more`] : all;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join();
}

/** The steps of a run whose outcome is uncertain, with one finding for each cause. */
export function guesses(build: BuildResult): Finding[] {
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
