import { PropertyError } from "@propertyhelper/core";
import { readText } from "@propertyhelper/property-files";
import type { Reader } from "../reader.js";

/** Each try loads the project again. */
const MOST_TRIES = 8;

/**
 * Loads again after an error in a text that is being typed, with the likely lines blanked, so that a half-typed
 * line hides no other problem. It gives `undefined` if that does not help.
 */
export async function loadRepaired<T>(
  error: unknown,
  reader: Reader,
  load: () => Promise<T>,
): Promise<T | undefined> {
  let triesLeft = MOST_TRIES;

  async function repair(error: unknown): Promise<T | undefined> {
    if (!(error instanceof PropertyError) || !error.file || !error.line) return undefined;
    const { file, line } = error;
    const before = reader.repaired.get(file) ?? reader.unsavedTextOf(file);
    if (before === undefined) return undefined;
    const lines = before.split(/\r\n?|\n/);
    for (const index of await linesToTry(lines, line - 1, file)) {
      if (triesLeft-- <= 0) break;
      reader.repaired.set(file, lines.with(index, "").join("\n"));
      // An error further on is that of another half-typed line.
      const loaded = await load().catch((next) =>
        next.file !== file || next.line > line ? repair(next) : undefined,
      );
      if (loaded) return loaded;
    }
    reader.repaired.set(file, before);
    return undefined;
  }

  return repair(error);
}

/** A parser may notice an open quote or bracket only at the end of the file, so the error's line is one guess of several. */
async function linesToTry(lines: readonly string[], errorAt: number, file: string): Promise<number[]> {
  const { text } = await readText(file).catch(() => ({ text: "" }));
  const saved = new Set(text.split(/\r\n?|\n/));
  const upwards = [...lines.keys()].filter((index) => index <= errorAt && lines[index]?.trim()).reverse();
  const isNew = (index: number): boolean => !saved.has(lines[index] ?? "");
  const isOpen = (index: number): boolean =>
    [/"/g, /'/g, /[[\]{}]/g].some((signs) => (lines[index]?.match(signs)?.length ?? 0) % 2);
  const open = upwards.filter(isOpen);
  return [
    ...new Set([
      ...open.filter(isNew),
      ...upwards.filter(isNew).slice(0, 2),
      ...open.slice(0, 2),
      ...upwards.slice(0, 2),
    ]),
  ];
}
