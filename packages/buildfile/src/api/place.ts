import { PropertyError } from "@propertyhelper/core";

/** A line of a build file. */
export interface Place {
  file: string;
  line: number;
}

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

/** Stops the build with an error at `place`. */
export function fail({ file, line }: Place, reason: string, code = "BUILD"): never {
  throw new PropertyError(code, reason, { file, line });
}

/** Stops the build, as a file that it needs is missing. */
export function failToFind(place: Place, path: string): never {
  return fail(place, `The build cannot find ${path}. Correct its path, or create it.`);
}
