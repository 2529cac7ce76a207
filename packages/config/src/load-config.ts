import { dirname, resolve } from "node:path";
import {
  type AsyncOptions,
  DEFAULT_LIMITS,
  type Limits,
  PropertyError,
  PropertyHelper,
} from "@propertyhelper/core";
import { settingsOf } from "@propertyhelper/loader";
import {
  Environment,
  type Setting,
  type SettingSource,
  type SourceContext,
  type Syntax,
  setAllAsync,
} from "@propertyhelper/resolve";
import { type SecretNames, Secrets } from "@propertyhelper/secrets";
import type { Config } from "./config.js";
import { diskOf } from "./disk.js";
import type { LoadOptions, PrepareOptions } from "./options.js";
import { readSources } from "./settings.js";
import { loadSetup, type Setup } from "./setup.js";
import { sourceAt } from "./sources.js";
import { toJson } from "./tree/branch.js";
import { PropertyTree } from "./tree/property-tree.js";

/** A helper set up by a config. */
export interface LoadedConfig {
  helper: PropertyHelper;
  /** The config's file, or `undefined` if there is none. */
  path: string | undefined;
  /** The config's tasks, for `evaluateBuildFile`. */
  tasks: unknown[];
  /** The properties as nested lists and maps, with the types of their files. It is what `list --format tree` prints. */
  tree(): Record<string, unknown>;
}

/** A helper that has a config's delegates, and the settings that are still to be resolved and stored. */
export interface PreparedConfig extends Omit<LoadedConfig, "tree"> {
  /** The config's contents, as they are written. */
  config: Config;
  /** The syntax in use. Where a config's `delegates` are the whole set, it is an empty one. */
  syntax: Syntax;
  /** The variables, if they are shown under their plain names. */
  environment: Environment | undefined;
  /** Reads the files. It gives their entries and the other settings, the strongest first, for `setAll`. */
  readSettings(options?: AsyncOptions): Promise<Setting[]>;
}

/** Finds the nearest config, loads its delegates, and resolves its properties and files together. */
export async function loadConfig(options: LoadOptions = {}): Promise<LoadedConfig> {
  const { helper, path, tasks, config, readSettings } = await prepareConfig({ ...options, shapes: true });
  const { onError, onWarning, signal, concurrency } = options;
  const declared = (await readSettings(options)).filter(({ hidden }) => hidden === undefined);
  const settings = declared.filter(({ value }) => value !== undefined);
  await setAllAsync(helper, settings, {
    // A delegate may repeat a token that it took from the environment.
    secrets: new Secrets(secretNames(options, config)).learnVariables(process.env),
    onError,
    onWarning,
    signal,
    concurrency,
  });
  const tree = (): Record<string, unknown> =>
    JSON.parse(toJson(new PropertyTree(helper, declared).whole((name) => helper.getProperty(name))));
  return { helper, path, tasks, tree };
}

/** The first half of `loadConfig`, for a program that resolves the settings itself. */
export async function prepareConfig(options: PrepareOptions = {}): Promise<PreparedConfig> {
  return prepareSetup(await loadSetup(options), options);
}

/** Makes a new helper of a config that is loaded already. */
export function prepareSetup(setup: Setup, options: PrepareOptions): PreparedConfig {
  const { path, file, config, syntax, only, service, tasks } = setup;
  const { trusted, variables = process.env, claimed, readMore, adapt, ...reading } = options.analysis ?? {};
  const cwd = resolve(options.cwd ?? "");
  if (only && !syntax.takesOnly) {
    const reason =
      "A list of the only names to expand needs a syntax that takes one, such as compose or envsubst.";
    throw new PropertyError("USAGE", reason);
  }
  if (service !== undefined && !syntax.takesService)
    throw new PropertyError("USAGE", "A service needs a syntax that takes one, such as compose.");
  const override = options.environment === "loses to files";
  const environment =
    options.environment || syntax.environment
      ? new Environment({ ...variables }, { override, variablesFor: syntax.variablesFor })
      : undefined;
  const delegates = [environment?.delegate ?? [], syntax.delegates, setup.delegates];
  const adapted = adapt ? new PropertyHelper({ delegates }).delegates.map(adapt) : delegates;
  const limits = trusted === false ? noHigher(config.limits) : config.limits;
  const helper = new PropertyHelper({ delegates: adapted, onUnset: config.onUnset, limits });

  /** The one order of the sources, the strongest first. */
  function sources(onWarning: (warning: PropertyError) => void): SettingSource[] {
    const defaults = (): SettingSource[] =>
      (syntax.defaultFiles?.(cwd, variables, onWarning) ?? []).map((path) => ({
        file: resolve(cwd, path),
        format: syntax.defaultFormat,
      }));
    const given = options.files?.map((it) => resolve(cwd, it));
    const own = config.files?.map((it) => [resolve(path ? dirname(path) : cwd, it), it] as const);
    const isNew = (it: string): boolean => !given?.includes(it) && !own?.some(([file]) => file === it);
    return [
      { settings: options.settings ?? [] },
      ...(given?.map((it) => sourceAt(it, options.format)) ?? (own || claimed ? [] : defaults())),
      { settings: settingsOf(config, file) },
      ...(own ?? []).map(([file, written]) => sourceAt(file, config.formats?.[written])),
      ...(claimed ?? []).filter(isNew).map((it) => sourceAt(it)),
    ];
  }

  async function readSettings({ signal, concurrency }: AsyncOptions = {}): Promise<Setting[]> {
    const { profiles = config.profiles, encoding, shapes, onWarning = () => {} } = options;
    const secrets = secretNames(options, config);
    const context: SourceContext = {
      ...reading,
      read: (source) => readSources([source], syntax, context, variables),
      disk: diskOf({ ...reading, limits: helper.limits, encoding, onWarning }),
      helper,
      cwd,
      environment,
      profiles,
      profilesPlace: options.profiles || !profiles ? undefined : file.placeOf(["profiles"]),
      encoding,
      shapes,
      onWarning,
      signal,
      concurrency,
      secrets,
    };
    const named = sources(onWarning);
    const given = await (syntax.readSettings?.(named, context) ??
      readSources(named, syntax, context, variables));
    const settings = readMore ? [...given, ...(await readMore(given, context))] : given;
    return environment?.rank(settings) ?? settings;
  }

  return { helper, path, tasks, config, syntax, environment, readSettings };
}

/** A config that is not trusted may lower the limits, and raise none. */
const noHigher = (limits: Partial<Limits> = {}): Partial<Limits> =>
  Object.fromEntries(
    Object.entries(limits).filter(([name, it]) => it < DEFAULT_LIMITS[name as keyof Limits]),
  );

const secretNames = ({ secrets = [] }: LoadOptions, config: Config): SecretNames =>
  Array.isArray(secrets) ? [...secrets, ...(config.secrets ?? [])] : secrets;
