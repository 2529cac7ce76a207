import { existsSync, lstatSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";

/** The way from a config's root to one of its values. */
export type KeyPath = (string | number)[];

/** A config as it was read, not yet checked. */
export interface ConfigFile {
  content: unknown;
  /** Where a value stands. Only JSON tells the line. */
  placeOf(keys: KeyPath): ErrorDetails;
}

const NAMES = ["json", "mjs", "js", "ts"].map((ending) => `propertyhelper.config.${ending}`);

/** Whether a config is a script, and not JSON. */
export const isScript = (path: string): boolean => /\.[cm]?[jt]s$/i.test(path);

/** The top folder of the repository that a folder is in, if it is in one. */
export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

/** The nearest config in `start` or above it, up to the top of its repository. A stranger's is passed over. */
export function findConfig(start: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    const path = configIn(folder);
    if (path && !isStrangers(path, start)) return path;
    if (dirname(folder) === folder || existsSync(join(folder, ".git"))) return undefined;
  }
}

/** In a container, a project's files are often root's, or those of the user whose folder is mounted. */
function isStrangers(path: string, start: string): boolean {
  const owners = [0, process.getuid?.(), statOf(start)?.uid];
  return !owners.includes(lstatSync(path).uid);
}

/** The config that lies in a folder itself. */
export function configIn(folder: string): string | undefined {
  // Reading a pipe could wait for ever.
  const isFile = (path: string): boolean => statOf(path)?.isFile() === true;
  const manifest = join(folder, "package.json");
  const found = NAMES.map((name) => join(folder, name)).find(isFile);
  return found ?? (isFile(manifest) && hasConfigKey(manifest) ? manifest : undefined);
}

const statOf = (path: string): Stats | undefined => (existsSync(path) ? statSync(path) : undefined);

/** A broken manifest is our business only if it seems to hold our key. */
function hasConfigKey(manifest: string): boolean {
  let text = "";
  try {
    text = readFileSync(manifest, "utf8");
    return text.includes('"propertyhelper"') && Object.hasOwn(JSON.parse(text.trim()), "propertyhelper");
  } catch {
    return /"propertyhelper"\s*:\s*\{/.test(text);
  }
}

/** Where to look for the modules that a config names. One that pnpm has linked has its own beside its real folder. */
export const foldersOf = (path: string): string[] => [dirname(path), dirname(realpathSync(path))];

/** A config's `properties`, each with its place. */
export function settingsOf({ properties = {} }: { properties?: object }, config: ConfigFile): Setting[] {
  return Object.entries(properties).map(([name, value]) => {
    const { file, line, column } = config.placeOf(["properties", name]);
    // The place is that of the key's opening quote.
    return { name, value, file, line, nameAt: line && column ? { line, column: column + 1 } : undefined };
  });
}

/** Stands in where there is no config, or a value comes from none. */
export const NO_FILE: ConfigFile = { content: {}, placeOf: () => ({}) };

/** A way to a value as it is written in code, such as `delegates[0]`. */
export const pathOf = (keys: KeyPath): string =>
  keys.map((key, index) => (typeof key === "number" ? `[${key}]` : index ? `.${key}` : key)).join("");

/** An error at one value of a config. */
export const configError = (
  file: ConfigFile,
  keys: KeyPath,
  reason: string,
  cause?: unknown,
): PropertyError => new PropertyError("CONFIG", reason, { ...file.placeOf(keys), cause });
