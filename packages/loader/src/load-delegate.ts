import { dirname, resolve } from "node:path";
import { type DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { type ConfigFile, configError, type KeyPath, NO_FILE, pathOf } from "./config-file.js";
import { type Module, messageOf } from "./import.js";
import { importDelegate } from "./short-names.js";
import { checkKeys, type KeyTypes } from "./validate.js";

/** Imports a module by the name that a config gives it. */
export type Importer = (name: string) => Promise<Module>;

/** Turns a config's `delegates` into delegates, one after the other. */
export async function loadDelegates(
  entries: readonly unknown[],
  load: Importer,
  file: ConfigFile,
): Promise<DelegateList[]> {
  const stray = entries.findIndex((it, index) => typeof entries[index - 1] === "string" && isOptions(it));
  if (stray >= 0)
    throw configError(
      file,
      ["delegates", stray],
      "Options must stand in a pair with their delegate, as in [[name, options]].",
    );
  const delegates: DelegateList[] = [];
  for (const [index, entry] of entries.entries())
    delegates.push(await loadDelegate(entry, load, file, ["delegates", index]));
  return delegates;
}

/** A delegate has a name and a method. */
const isOptions = (entry: unknown): boolean =>
  entry?.constructor === Object &&
  !("name" in (entry as object)) &&
  !Object.values(entry).some((it) => typeof it === "function");

async function loadDelegate(
  entry: unknown,
  load: Importer,
  file: ConfigFile,
  keys: KeyPath,
): Promise<DelegateList> {
  const [name, options, ...extra] = Array.isArray(entry) ? entry : [entry];
  if (typeof name !== "string") return placed(file, keys, async () => checked(entry));
  if (extra.length)
    throw configError(file, keys, "A delegate must be a name, or a pair of a name and its options.");

  const [fullName, module] = await placed(file, keys, () => importDelegate(name, load));
  checkOptions(file, [...keys, 1], fullName, module, options);
  return placed(file, keys, () => instantiate(name, module, withPaths(options, module, file)));
}

/** A config's options, where those of the type "path" count from its folder. */
function withPaths(options: unknown, { optionTypes }: Module, config: ConfigFile): unknown {
  const folder = dirname(config.placeOf([]).file ?? "");
  const paths = Object.entries(options ?? {}).flatMap(([key, value]) =>
    value !== undefined && Object(optionTypes)[key] === "path" ? [[key, resolve(folder, value)]] : [],
  );
  return paths.length ? { ...(options as object), ...Object.fromEntries(paths) } : options;
}

/** Turns one entry of the option `use` into delegates. */
export async function loadUsed(entry: unknown, load: Importer): Promise<DelegateList> {
  const [name, options] = Array.isArray(entry) ? entry : [entry];
  if (typeof name !== "string") return entry as DelegateList;
  const [fullName, module] = await importDelegate(name, load);
  checkOptions(NO_FILE, [name], fullName, module, options);
  return instantiate(name, module, options);
}

function checkOptions(file: ConfigFile, keys: KeyPath, name: string, module: Module, options: unknown): void {
  const takesNone = typeof module.default !== "function" || name.startsWith("@propertyhelper/");
  const types = (module.optionTypes ?? (takesNone ? {} : undefined)) as KeyTypes | undefined;
  if (options !== undefined && types) checkKeys(file, keys, options, types, "option");
}

/** The delegates of a module whose default export is a factory, a delegate or a list. */
async function instantiate(name: string, module: Module, options?: unknown): Promise<DelegateList> {
  try {
    const exported = module.default;
    if (exported === undefined) throw new PropertyError("CONFIG", "It has no default export.");
    return checked(typeof exported === "function" ? await exported(options) : exported);
  } catch (cause) {
    throw new PropertyError("CONFIG", `The module "${name}" gives no delegate: ${messageOf(cause)}`, {
      cause,
    });
  }
}

const checked = (delegates: unknown): DelegateList =>
  new PropertyHelper().add(delegates as DelegateList).delegates;

/** Gives whatever a step throws the place in the config that asked for it. */
export async function placed<T>(file: ConfigFile, keys: KeyPath, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    // In a script, no line tells which entry it is.
    const entry = file.placeOf(keys).line ? "" : ` See ${pathOf(keys)}.`;
    throw configError(file, keys, messageOf(cause) + entry, cause);
  }
}
