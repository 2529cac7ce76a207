import type { BuildResult, Place, Uncertainty } from "@propertyhelper/buildfile";
import { report, type Severity, showPath } from "./terminal.js";

const because = ({ task, file, line, reason }: Uncertainty): string =>
  `<${task}> at ${showPath(file)}:${line} ${reason}`;

/** Reports those of `names` whose value is uncertain, and counts them. */
export async function reportUncertain(
  build: BuildResult,
  names: Iterable<string>,
  severity: Severity,
): Promise<number> {
  let count = 0;
  for (const name of [...names]) {
    const cause = await build.uncertaintyOf(name);
    if (!cause) continue;
    report(severity, `"${name}" is uncertain: ${because(cause)}; -D${name}=... settles it`);
    count++;
  }
  return count;
}

/** Reports the skipped steps that could have added to a list of properties, and counts them. */
export function reportOpenEnded({ openEnded }: BuildResult, severity: Severity): number {
  for (const cause of new Set(openEnded.map(because)))
    report(severity, `the list may be incomplete: ${cause}`);
  return openEnded.length;
}

/** Reports the steps of a run whose outcome is uncertain, and counts them. */
export function reportGuesses({ guesses }: BuildResult, severity: Severity): number {
  const key = ({ file, line }: Place): string => `${file}:${line}`;
  const distinct = new Map(guesses.map((guess) => [key(guess) + guess.what, guess]));
  for (const { what, file, line, cause } of distinct.values()) {
    report(severity, `${what} is uncertain: ${because(cause)}`, { file: showPath(file), line });
  }
  return distinct.size;
}

/** Sums up the skipped tasks in one line. */
export function reportSkipped({ skipped }: BuildResult): void {
  const counts = new Map<string, number>();
  for (const { task } of skipped) counts.set(task, (counts.get(task) ?? 0) + 1);
  const tasks = Array.from(counts, ([task, count]) => (count > 1 ? `${task} (${count})` : task));
  if (tasks.length) report("note", `a dry run skips ${tasks.join(", ")}`);
}
