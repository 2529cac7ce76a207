import { type Stats, statSync } from "node:fs";

/** A path's entry, or `undefined` where Java's `File.exists` would say no, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
