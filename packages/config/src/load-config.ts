import { dirname, resolve } from "node:path";
import { type DelegateList, PropertyHelper, type UnsetPolicy } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { type DecodeOptions, readPropertyFile } from "@propertyhelper/property-files";
import { type SetAllOptions, type Setting, setAllAsync } from "@propertyhelper/resolve";
import { systemProperties } from "@propertyhelper/system-properties";
import type { Config } from "./config.js";
import { type ConfigFile, findConfig, readConfig } from "./config-file.js";
import { importFrom } from "./import.js";
import { type Importer, instantiate, loadDelegate, placed } from "./load-delegate.js";
import { validate } from "./validate.js";

/** Where to find the config, and what a program adds to it. Paths count from `cwd`. */
export interface LoadOptions extends DecodeOptions {
  /** Where the search starts. Defaults to the process's folder. */
  cwd?: string;
  /** A config to use in place of the search, or `false` for none. */
  path?: string | false;
  /** More delegates, or the names of their modules, asked before the config's. */
  use?: readonly (string | DelegateList)[];
  /** More settings, which beat the config's. */
  settings?: readonly Setting[];
  /** More property files, which lose to `settings` and beat the config's. */
  files?: readonly string[];
  /** Loaders that stand in for packages that are not installed. */
  bundled?: Readonly<Record<string, () => Promise<Record<string, unknown>>>>;
  /** Gives the policy for the settings' own unset references, from the config's. */
  onUnset?: (configured: UnsetPolicy) => UnsetPolicy;
  /** Receives the errors in the settings' values, which otherwise throw. */
  onError?: SetAllOptions["onError"];
}

/** A helper set up by a config. */
export interface LoadedConfig {
  helper: PropertyHelper;
  /** The config's file, or `undefined` if there is none. */
  path: string | undefined;
  /** The config's tasks, for `evaluateBuildFile`. */
  tasks: unknown[];
}

/** Finds the nearest config, loads its delegates, and resolves its properties and files together. */
export async function loadConfig(options: LoadOptions = {}): Promise<LoadedConfig> {
  const cwd = resolve(options.cwd ?? "");
  const path =
    options.path === false ? undefined : options.path ? resolve(cwd, options.path) : findConfig(cwd);
  const file: ConfigFile = path ? await readConfig(path) : { content: {}, placeOf: () => ({}) };
  const config = validate(file);
  const folder = path ? dirname(path) : cwd;
  const bundled = new Map(Object.entries(options.bundled ?? {}));
  const importer =
    (from: string): Importer =>
    (name) =>
      importFrom(from, name, bundled.get(name));

  const helper = new PropertyHelper({ onUnset: config.onUnset, limits: config.limits });
  if (!config.delegates) helper.add(antPreset(), systemProperties());
  for (const [index, entry] of (config.delegates ?? []).entries()) {
    helper.add(await loadDelegate(entry, importer(folder), file, ["delegates", index]));
  }
  for (const entry of options.use ?? []) {
    helper.add(typeof entry === "string" ? await instantiate(entry, await importer(cwd)(entry)) : entry);
  }

  const tasks: unknown[] = [];
  for (const [index, task] of (config.tasks ?? []).entries()) {
    tasks.push(
      typeof task === "string"
        ? (await placed(file, ["tasks", index], () => importer(folder)(task))).default
        : task,
    );
  }

  const read = async (from: string, names: readonly string[] = []): Promise<Setting[]> => {
    const lists: Setting[][] = [];
    for (const name of names) {
      const file = resolve(from, name);
      const entries = await readPropertyFile(file, { ...options, limits: helper.limits });
      lists.push(entries.map((entry) => ({ ...entry, file })));
    }
    return lists.flat();
  };
  const settings = [
    options.settings ?? [],
    await read(cwd, options.files),
    inline(config, file),
    await read(folder, config.files),
  ];
  await setAllAsync(helper, settings.flat(), {
    onUnset: options.onUnset?.(helper.onUnset),
    onError: options.onError,
  });
  return { helper, path, tasks: tasks.flat() };
}

function inline({ properties = {} }: Config, config: ConfigFile): Setting[] {
  return Object.entries(properties).map(([name, value]) => {
    const { file, line } = config.placeOf(["properties", name]);
    return { name, value, file, line };
  });
}
