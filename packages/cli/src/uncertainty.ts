import type { BuildResult, Uncertainty } from "@propertyhelper/buildfile";
import type { Finding } from "./findings.js";
import { report, showPath } from "./terminal.js";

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

/** The steps of a run whose outcome is uncertain. */
export const guesses = (build: BuildResult): Finding[] =>
  build.guesses.map(({ what, file, line, cause }) =>
    uncertain(`In a dry run, ${what} is uncertain: ${because(cause)}.`, file, line),
  );

/** Sums up the skipped tasks in one line. */
export function reportSkipped({ skipped }: BuildResult): void {
  const counts = new Map<string, number>();
  for (const { task } of skipped) counts.set(task, (counts.get(task) ?? 0) + 1);
  const tasks = Array.from(counts, ([task, count]) => (count > 1 ? `${task} (${count})` : task));
  if (tasks.length) report("note", `A dry run skips ${tasks.join(", ")}.`);
}
