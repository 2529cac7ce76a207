import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type AsyncOptions, type DelegateList, PropertyHelper, type UnsetPolicy } from "@propertyhelper/core";
import {
  type DecodeOptions,
  type PropertyFile,
  type PropertyFormat,
  readDocuments,
} from "@propertyhelper/property-files";
import { type SetAllOptions, type Setting, setAllAsync } from "@propertyhelper/resolve";
import type { Config, DelegateEntry, SyntaxName } from "./config.js";
import { type ConfigFile, findConfig, NO_FILE, readConfig } from "./config-file.js";
import { importFrom } from "./import.js";
import { type Importer, loadDelegate, loadUsed, placed } from "./load-delegate.js";
import { type Sources, settingsOf, springProfiles } from "./settings.js";
import { delegatesOf } from "./syntaxes.js";
import { validate } from "./validate.js";

/** Where to find the config, and what a program adds to it. Paths count from `cwd`. */
export interface LoadOptions extends DecodeOptions, AsyncOptions {
  /** Where the search starts. Defaults to the process's folder. */
  cwd?: string;
  /** A config to use in place of the search, or `false` for none. */
  path?: string | false;
  /** The whole set of delegates, in place of the config's. */
  syntax?: SyntaxName;
  /** For `compose` and `envsubst`, the only names to expand. */
  only?: readonly string[];
  /** Shows the environment under its plain names. With any syntax but `ant`, the default is `"beats files"`. */
  environment?: "beats files" | "loses to files";
  /** More delegates, or the names of their modules, asked before the config's. A name may have options in a pair. */
  use?: readonly DelegateEntry[];
  /** More settings, which beat the config's. */
  settings?: readonly Setting[];
  /** More property files, which lose to `settings` and beat the config's. */
  files?: readonly string[];
  /** The files to read if neither `files` nor the config names any. */
  defaultFiles?: readonly string[];
  /** The format of `files`, whatever their names say. */
  format?: PropertyFormat;
  /** The active profiles, in place of the config's. */
  profiles?: readonly string[];
  /** Loaders that stand in for packages that are not installed. */
  bundled?: Readonly<Record<string, () => Promise<Record<string, unknown>>>>;
  /** Gives the policy for the settings' own unset placeholders, from the config's. */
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

/** A helper that has a config's delegates, and the settings that are still to be resolved and stored. */
export interface PreparedConfig extends LoadedConfig {
  config: Config;
  /** Reads the files. It gives their entries and the other settings, the strongest first, for `setAll`. */
  readSettings(options?: AsyncOptions): Promise<Setting[]>;
}

/** Finds the nearest config, loads its delegates, and resolves its properties and files together. */
export async function loadConfig(options: LoadOptions = {}): Promise<LoadedConfig> {
  const { helper, path, tasks, readSettings } = await prepareConfig(options);
  const { onError, signal, concurrency } = options;
  const settings = await readSettings(options);
  await setAllAsync(helper, settings, {
    onUnset: options.onUnset?.(helper.onUnset),
    onError,
    signal,
    concurrency,
  });
  return { helper, path, tasks };
}

/** The first half of `loadConfig`, for a program that resolves the settings itself. */
export async function prepareConfig(options: LoadOptions = {}): Promise<PreparedConfig> {
  const cwd = resolve(options.cwd ?? "");
  const path =
    options.path === false ? undefined : options.path ? resolve(cwd, options.path) : findConfig(cwd);
  const file = path ? await readConfig(path, options) : NO_FILE;
  const config = validate(file);
  const folder = path ? dirname(path) : cwd;
  const bundled = new Map(Object.entries(options.bundled ?? {}));
  const importer =
    (...folders: string[]): Importer =>
    (name) =>
      importFrom(folders, name, bundled.get(name));
  // A package that pnpm has linked finds its own dependencies beside its real folder.
  const importOwn = path ? importer(folder, dirname(realpathSync(path))) : importer(cwd);

  const syntax = options.syntax ?? config.syntax ?? (config.delegates ? undefined : "ant");
  const environment = options.environment ?? (syntax && syntax !== "ant" ? "beats files" : undefined);
  const env = environment && { ...process.env };
  const only = options.only ?? (syntax === config.syntax || !options.syntax ? config.only : undefined);
  const delegates: DelegateList[] = [delegatesOf(syntax, only, env)];
  for (const [index, entry] of (options.syntax && !config.syntax ? [] : (config.delegates ?? [])).entries()) {
    delegates.push(await loadDelegate(entry, importOwn, file, ["delegates", index]));
  }
  for (const entry of options.use ?? []) delegates.push(await loadUsed(entry, importer(cwd)));
  const helper = new PropertyHelper({ delegates, onUnset: config.onUnset, limits: config.limits });

  const tasks: unknown[] = [];
  for (const [index, task] of (config.tasks ?? []).entries()) {
    tasks.push(
      typeof task === "string" ? (await placed(file, ["tasks", index], () => importOwn(task))).default : task,
    );
  }

  async function read(
    from: string,
    entries: readonly { path: string; format?: PropertyFormat }[],
  ): Promise<PropertyFile[]> {
    const { encoding, onWarning } = options;
    const files: PropertyFile[] = [];
    for (const { path, format } of entries) {
      files.push(
        await readDocuments(resolve(from, path), { format, encoding, onWarning, limits: helper.limits }),
      );
    }
    return files;
  }

  async function readSettings(waiting: AsyncOptions = {}): Promise<Setting[]> {
    const given = options.files?.map((path) => ({ path, format: options.format }));
    const sources: Sources = {
      given: options.settings ?? [],
      givenFiles: await read(
        cwd,
        given ?? (config.files ? [] : (options.defaultFiles?.map((path) => ({ path })) ?? [])),
      ),
      inline: inline(config, file),
      ownFiles: await read(
        folder,
        config.files?.map((path) => ({ path, format: config.formats?.[path] })) ?? [],
      ),
    };
    const named = options.profiles ?? config.profiles;
    const isSpring = helper.delegates.some(({ name }) => name === "spring");
    const settings = settingsOf(
      sources,
      isSpring ? await springProfiles(helper, sources, named, waiting) : named,
    );
    return env && environment === "loses to files"
      ? [...settings, ...takeOverridden(env, settings)]
      : settings;
  }

  return { helper, path, tasks: tasks.flat(), config, readSettings };
}

function inline({ properties = {} }: Config, config: ConfigFile): Setting[] {
  return Object.entries(properties).map(([name, value]) => {
    const { file, line } = config.placeOf(["properties", name]);
    return { name, value, file, line };
  });
}

/** Turns the variables that have a setting into the weakest settings, which `PATH=$PATH:bin` can still add to. */
function takeOverridden(env: Record<string, string | undefined>, settings: Setting[]): Setting[] {
  return settings.flatMap(({ name }) => {
    const value = Object.hasOwn(env, name) ? env[name] : undefined;
    delete env[name];
    return value === undefined ? [] : { name, value, label: "the environment", syntax: { isLiteral: true } };
  });
}
