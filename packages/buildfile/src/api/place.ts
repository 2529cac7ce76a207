import { type ErrorDetails, PropertyError } from "@propertyhelper/core";

/** A line of a build file. */
export interface Place {
  file: string;
  line: number;
}

/** Where a character stands in a file as it is written. */
export interface ExactPlace extends Place {
  /** Absent if the character is written nowhere, as when a filter has made it. */
  column?: number;
}

/** Finds a character of a text, by its index there, in the file that the text was parsed from. */
export type PlaceFinder = (index: number) => ExactPlace;

/** The place of an error at a placeholder. Its offset counts in its line. */
export const detailsAt = ({ file, line, column }: ExactPlace): ErrorDetails => ({
  file,
  line,
  column,
  offset: column && column - 1,
});

/** Something that a dry run skips or cannot decide, and that could have changed a value. */
export interface Uncertainty extends Place {
  /** The element's name. */
  task: string;
  reason: string;
}

/** An element, as far as messages need to know it. */
export interface Named extends Place {
  name: string;
}

export const uncertainty = ({ name, file, line }: Named, reason: string): Uncertainty => ({
  task: name,
  file,
  line,
  reason,
});

/** The reason for doubt on a file that the caller keeps from the build. */
export const WITHHELD = "needs a file that may not be read";

/** Stops the build with an error at `place`. */
export function fail({ file, line }: Place, reason: string, code = "BUILD"): never {
  throw new PropertyError(code, reason, { file, line });
}

/** Stops the build, as a file that it needs is missing. */
export function failToFind(
  { file, line }: Place,
  path: string,
  problem = `The build cannot find ${path}.`,
): never {
  const cause = { code: "ENOENT", path };
  throw new PropertyError("BUILD", `${problem} Correct its path, or create it.`, { file, line, cause });
}
