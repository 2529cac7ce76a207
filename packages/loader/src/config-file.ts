import { existsSync, readFileSync, realpathSync } from "node:fs";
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

/** The nearest config in `folder` or above it. */
export function findConfig(folder: string): string | undefined {
  return configIn(folder) ?? (dirname(folder) === folder ? undefined : findConfig(dirname(folder)));
}

/** The config that lies in a folder itself. */
export function configIn(folder: string): string | undefined {
  const manifest = join(folder, "package.json");
  const found = NAMES.map((name) => join(folder, name)).find((path) => existsSync(path));
  return found ?? (hasConfigKey(manifest) ? manifest : undefined);
}

/** A broken manifest is our business only if it seems to hold our key. */
function hasConfigKey(manifest: string): boolean {
  let text = "";
  try {
    text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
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
    const { file, line } = config.placeOf(["properties", name]);
    return { name, value, file, line };
  });
}

/** Stands in where there is no config, or a value comes from none. */
export const NO_FILE: ConfigFile = { content: {}, placeOf: () => ({}) };

/** An error about one value of a config. `problem` ends the sentence, and brings its stop. */
export function configError(
  file: ConfigFile,
  keys: KeyPath,
  problem: string,
  cause?: unknown,
): PropertyError {
  const path = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return new PropertyError("CONFIG", `There is a problem in ${path.slice(1) || "the config"}: ${problem}`, {
    ...file.placeOf(keys),
    cause,
  });
}
