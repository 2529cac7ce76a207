import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type AsyncOptions, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { setAllAsync } from "@propertyhelper/resolve";
import { Secrets } from "@propertyhelper/secrets";
import { type ConfigFile, configError, findConfig, foldersOf, isScript, settingsOf } from "./config-file.js";
import { importConfig, importFrom, messageOf } from "./import.js";
import { parseJsonConfig } from "./json-config.js";
import { type Importer, loadDelegates } from "./load-delegate.js";
import { nodeLoaderAt, USE_CONFIG } from "./node-loader.js";
import { checkType, HELPER_KEYS, validateHelper } from "./validate.js";

/** Where to find the config. */
export interface LoadHelperOptions extends AsyncOptions {
  /** Where the search starts. Defaults to the process's folder. */
  cwd?: string;
  /** A config to use in place of the search. It counts from `cwd`. */
  path?: string;
  /** Loaders that stand in for packages that are not installed. */
  bundled?: Readonly<Record<string, () => Promise<Record<string, unknown>>>>;
}

/** Finds the nearest config, and gives a helper with its `delegates`, `properties`, `onUnset` and `limits`. */
export async function loadHelper(options: LoadHelperOptions = {}): Promise<PropertyHelper> {
  const path = pathOfConfig(options);
  const text = readUtf8(path);
  const file = await (isScript(path) ? importConfig(nodeLoaderAt, path) : parseJsonConfig(text, path));
  refuseOtherKeys(file);
  const config = validateHelper(file, HELPER_KEYS);
  if (!config.delegates)
    throw configError(
      file,
      [],
      `The config has no "delegates"; list them, or for the default syntax ${USE_CONFIG}`,
    );

  const bundled = new Map(Object.entries(options.bundled ?? {}));
  const load: Importer = (name) => importFrom(nodeLoaderAt, foldersOf(path), name, bundled.get(name));
  const delegates = await loadDelegates(config.delegates, load, file);
  const helper = new PropertyHelper({ delegates, onUnset: config.onUnset, limits: config.limits });
  await setAllAsync(helper, settingsOf(config, file), {
    // A delegate may repeat a token that it took from the environment.
    secrets: new Secrets().learnVariables(process.env),
    signal: options.signal,
    concurrency: options.concurrency,
  });
  return helper;
}

function pathOfConfig(options: LoadHelperOptions): string {
  if (typeof options !== "object" || "config" in options)
    throw new PropertyError(
      "USAGE",
      'To name a config, write loadHelper({ path: "propertyhelper.config.json" }).',
    );
  const { cwd = "", path } = options;
  const found = path ? resolve(cwd, path) : findConfig(resolve(cwd));
  if (found) return found;
  const reason = `There is no config in ${resolve(cwd)} or above it; write a propertyhelper.config.json with "delegates".`;
  throw new PropertyError("CONFIG", reason);
}

function readUtf8(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw new PropertyError("IO", `The config cannot be read: ${messageOf(cause)}`, { file, cause });
  }
  if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString().replace(/^\uFEFF/, "");
  throw new PropertyError("ENCODING", `The config is not UTF-8; save it as that, or ${USE_CONFIG}`, { file });
}

/** A typo for one of the keys is left to the usual check, which names the right one. */
function refuseOtherKeys(file: ConfigFile): void {
  checkType(file, [], file.content, "object");
  const known = Object.keys(HELPER_KEYS);
  const other = Object.keys(file.content as object).find(
    (key) => !known.includes(key) && !suggest(key, known),
  );
  if (other === undefined) return;
  const problem = `The function loadHelper reads only delegates, properties, onUnset and limits; for "${other}", ${USE_CONFIG}`;
  throw configError(file, [other], problem);
}
