import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { type DecodedText, type ReadOptions, readText } from "@propertyhelper/property-files";
import { importScript } from "./import.js";
import { parseJsonConfig } from "./json-config.js";

/** The way from a config's root to one of its values. */
export type KeyPath = (string | number)[];

/** A config as it was read, not yet checked. */
export interface ConfigFile {
  content: unknown;
  /** Where a value stands. Only JSON tells the line. */
  placeOf(keys: KeyPath): ErrorDetails;
}

const NAMES = ["json", "mjs", "js", "ts"].map((ending) => `propertyhelper.config.${ending}`);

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

/** Stands in where there is no config, or a value comes from none. */
export const NO_FILE: ConfigFile = { content: {}, placeOf: () => ({}) };

/** The error for a module that is not loaded. */
export const untrusted = (what: string, details?: ErrorDetails): PropertyError =>
  new PropertyError("UNTRUSTED", `${what} is code, which runs only in a folder that you trust.`, details);

export async function readConfig(
  path: string,
  options: ReadOptions & { trusted?: boolean },
): Promise<ConfigFile> {
  const { text, encoding } = await decode(path, options);
  if (!/\.[cm]?[jt]s$/i.test(path)) return parseJsonConfig(text, path);
  if (options.trusted === false) throw untrusted("This config", { file: path });
  const module = await importScript(path, text, encoding !== "utf-8").catch((error: PropertyError) => {
    throw error.with({ file: path });
  });
  return { content: module.default, placeOf: () => ({ file: path }) };
}

/** A config that shows its own encoding keeps it, whichever one is named for the other files. */
async function decode(path: string, { encoding, onWarning, textOf }: ReadOptions): Promise<DecodedText> {
  const found = await readText(path, encoding ? { textOf } : { textOf, onWarning });
  return encoding && found.encoding === "windows-1252" ? readText(path, { encoding }) : found;
}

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
