import { dirname, relative, resolve, sep } from "node:path";
import type { Config } from "@propertyhelper/config";
import { parsePropertyText } from "@propertyhelper/property-files";
import picomatch from "picomatch";
import type { Reader } from "../reader.js";

/** A config's file and its contents. */
export interface PlacedConfig {
  path: string | undefined;
  config: Config;
}

/** Gives the test of whether a path fits one of a config's globs. One that starts with `!` leaves paths out. */
export function globTest({ path = "" }: PlacedConfig, globs: readonly string[]): (file: string) => boolean {
  const wanted = globs.filter((it) => it && !it.startsWith("!"));
  const ignore = globs.flatMap((it) => (it.startsWith("!") && it.slice(1)) || []);
  const matches = picomatch(wanted, { dot: true, ignore });
  return (file) => file !== path && matches(relative(dirname(path), file).replaceAll(sep, "/"));
}

/** Gives the test of whether a config's `exclude` lists a file, or a folder above it. */
export function exclusionTest(placed: PlacedConfig): (file: string) => boolean {
  const globs = (placed.config.exclude ?? []).map((it) => it.replace(/\/$/, ""));
  return globTest(placed, [...globs, ...globs.map((it) => `${it}/**`)]);
}

/** The files and folders that a config names as its `files`. */
export function sourcesOf({ path = "", config: { files = [] } }: PlacedConfig): string[] {
  return files.map((name) => resolve(dirname(path), name));
}

/** What a JSON config hides and excludes. That holds even where its plugins cannot be loaded, or may not be. */
export async function guardsIn(path: string, reader: Reader): Promise<Config> {
  const entries = await reader
    .read(path)
    .then((text) => parsePropertyText(text, { format: "json" }))
    .catch(() => []);
  const listAt = (key: string): string[] =>
    entries.flatMap(({ name, value }) =>
      name.replace(/^propertyhelper\.|\.\d+$/g, "") === key ? value : [],
    );
  return { secrets: listAt("secrets"), exclude: listAt("exclude") };
}
