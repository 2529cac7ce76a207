import { dirname, relative, resolve, sep } from "node:path";
import { type Config, loadSetup, type Setup } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import { parsePropertyText } from "@propertyhelper/property-files";
import picomatch from "picomatch";
import type { OpenProject } from "../open-project.js";
import type { Reader } from "../reader.js";
import { inTime } from "../workspace/deadline.js";
import { withVariables } from "../workspace/variables.js";
import { PLUGIN_SECONDS } from "./claims.js";
import { timeLimitFor } from "./patterns.js";

/** A config that a search has come upon. */
export interface Configured extends Pick<OpenProject, "setup" | "errors" | "variables"> {
  path: string;
  /** If it cannot be loaded, this is only what it hides and excludes. */
  config: Config;
}

/** Loads a config. What it does to the process's variables is kept for its own projects. */
export async function loadConfigured(
  path: string,
  reader: Reader,
  seconds = PLUGIN_SECONDS,
): Promise<Configured> {
  const reason = `The config has not loaded in ${seconds} seconds; let its plugins wait when they are asked, and not when they are imported.`;
  const late = (): PropertyError => new PropertyError("CONFIG", reason, { file: path });
  try {
    return await withVariables(undefined, async () => {
      const setup = await inTime(loadSetup({ ...reader.loading(path), path }), seconds, late);
      return { path, config: setup.config, setup, errors: [], variables: { ...process.env } };
    });
  } catch (error) {
    return { path, config: await guardsIn(path, reader), setup: undefined, errors: [error] };
  }
}

/** The setup of a project that has no config. */
export const plainSetup = (reader: Reader, syntax?: string): Promise<Setup> =>
  loadSetup({ ...reader.loading(undefined), path: false, syntax });

/** Gives the function that picks the files which fit one of a config's globs. One that starts with `!` leaves files out. */
export function globFilter(configured: Configured, globs: readonly string[]): (files: string[]) => string[] {
  const { path, errors } = configured;
  const wanted = globs.filter((it) => it && !it.startsWith("!"));
  const ignore = globs.flatMap((it) => (it.startsWith("!") && it.slice(1)) || []);
  const limited = timeLimitFor(globs, path);
  let matches: ((name: string) => boolean) | undefined;
  const fits = (file: string): boolean => {
    matches ??= picomatch(wanted, { dot: true, ignore });
    return file !== path && matches(relative(dirname(path), file).replaceAll(sep, "/"));
  };
  return (files) => {
    try {
      return wanted.length ? limited(() => files.filter(fits)) : [];
    } catch (error) {
      errors.push(error);
      wanted.length = 0;
      return [];
    }
  };
}

/** Gives the function that picks the files which a config's `exclude` lists, or lists a folder above. */
export function exclusionFilter(configured: Configured): (files: string[]) => string[] {
  const globs = (configured.config.exclude ?? []).map((it) => it.replace(/\/$/, ""));
  return globFilter(configured, [...globs, ...globs.map((it) => `${it}/**`)]);
}

/** The files and folders that a config names as its `files`. */
export function sourcesOf({ path, config: { files = [] } }: Configured): string[] {
  return files.map((name) => resolve(dirname(path), name));
}

/** What a JSON config hides and excludes. That holds even where its plugins cannot be loaded, or may not be. */
async function guardsIn(path: string, reader: Reader): Promise<Config> {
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
