import { dirname, relative, resolve, sep } from "node:path";
import type { PreparedConfig } from "@propertyhelper/config";
import picomatch from "picomatch";

/** Gives the test of whether a file is one of a config's `templates`. A glob that starts with `!` leaves files out. */
export function templateTest({
  path = "",
  config: { templates = [] },
}: PreparedConfig): (file: string) => boolean {
  const globs = templates.filter((it) => it && !it.startsWith("!"));
  const ignore = templates.flatMap((it) => (it.startsWith("!") && it.slice(1)) || []);
  const matches = picomatch(globs, { dot: true, ignore });
  return (file) => file !== path && matches(relative(dirname(path), file).replaceAll(sep, "/"));
}

/** The files and folders that a config names as its `files`. */
export function sourcesOf({ path = "", config: { files = [] } }: PreparedConfig): string[] {
  return files.map((name) => resolve(dirname(path), name));
}
