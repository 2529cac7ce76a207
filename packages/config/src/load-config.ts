import { dirname, resolve } from "node:path";
import {
  type AsyncOptions,
  type Delegate,
  type DelegateList,
  PropertyError,
  PropertyHelper,
  type UnsetPolicy,
} from "@propertyhelper/core";
import {
  findConfig,
  foldersOf,
  type Importer,
  importFrom,
  loadDelegates,
  loadUsed,
  NO_FILE,
  placed,
  settingsOf,
} from "@propertyhelper/loader";
import type { DecodeOptions, PropertyFormat } from "@propertyhelper/property-files";
import {
  Environment,
  type SetAllOptions,
  type Setting,
  type SettingSource,
  type SourceContext,
  type Syntax,
  setAllAsync,
  type Variables,
} from "@propertyhelper/resolve";
import { type SecretNames, Secrets } from "@propertyhelper/secrets";
import type { Config, DelegateEntry, SyntaxEntry, SyntaxName } from "./config.js";
import { jitiAt } from "./import.js";
import { readConfig, untrusted } from "./read-config.js";
import { readSources } from "./settings.js";
import { sourceAt } from "./sources.js";
import { asSyntaxName, loadSyntax, NO_SYNTAX } from "./syntaxes.js";
import { validate } from "./validate.js";

/** Where to find the config, and what a program adds to it. Paths count from `cwd`. */
export interface LoadOptions extends DecodeOptions, AsyncOptions {
  /** Where the search starts. Defaults to the process's folder. */
  cwd?: string;
  /** A config to use in place of the search, or `false` for none. */
  path?: string | false;
  /** The syntax, in place of the config's. */
  syntax?: SyntaxEntry;
  /** For `compose`, `dotenv` and `envsubst`, the only names to expand. One may end in `*`. */
  only?: readonly string[];
  /** Shows the environment under its plain names. By default the syntax decides. */
  environment?: "beats files" | "loses to files";
  /** More delegates, or the names of their modules, asked before the config's. A name may have options in a pair. */
  use?: readonly DelegateEntry[];
  /** More settings, which beat the config's. */
  settings?: readonly Setting[];
  /** More property files or folders, which lose to `settings` and beat the config's. */
  files?: readonly string[];
  /** The files to read if neither `files` nor the config names any, and the syntax has none of its own. */
  defaultFiles?: readonly string[];
  /** The format of `files`, whatever their names say. */
  format?: PropertyFormat;
  /** The active profiles, in place of the config's. */
  profiles?: readonly string[];
  /** More names of secrets, besides the config's. `false` leaves errors unmasked. */
  secrets?: SecretNames;
  /** Loaders that stand in for packages that are not installed. */
  bundled?: Readonly<Record<string, () => Promise<Record<string, unknown>>>>;
  /** Gives the policy for the settings' own unset placeholders, from the config's. */
  onUnset?: (configured: UnsetPolicy) => UnsetPolicy;
  /** Receives the errors in the settings' values, which otherwise throw. */
  onError?: SetAllOptions["onError"];
}

/** Options of `prepareConfig`. */
export interface PrepareOptions extends LoadOptions {
  /** Gives each setting from JSON or YAML its `shape`. An empty list or map is then a setting that may have no value. */
  shapes?: boolean;
  /** @internal What `@propertyhelper/project` changes about the loading. */
  analysis?: Pick<SourceContext, "places" | "faultsOnly" | "textOf"> & {
    /** With `false`, no module is loaded but those in `bundled`. */
    trusted?: boolean;
    variables?: Variables;
    /** Gives the delegate to register in place of one. */
    adapt?(delegate: Delegate): Delegate;
  };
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
  /** The config's contents. Its `syntax` is left out unless it is a `SyntaxName`. */
  config: Config<SyntaxName>;
  /** The syntax in use. Where a config's `delegates` are the whole set, it is an empty one. */
  syntax: Syntax;
  /** The variables, if they are shown under their plain names. */
  environment: Environment | undefined;
  /** Reads the files. It gives their entries and the other settings, the strongest first, for `setAll`. */
  readSettings(options?: AsyncOptions): Promise<Setting[]>;
}

/** Finds the nearest config, loads its delegates, and resolves its properties and files together. */
export async function loadConfig(options: LoadOptions = {}): Promise<LoadedConfig> {
  const { helper, path, tasks, config, readSettings } = await prepareConfig(options);
  const { onError, onWarning, signal, concurrency } = options;
  const settings = await readSettings(options);
  await setAllAsync(helper, settings, {
    onUnset: options.onUnset?.(helper.onUnset),
    // A delegate may repeat a token that it took from the environment.
    secrets: new Secrets(secretNames(options, config)).learnVariables(process.env),
    onError,
    onWarning,
    signal,
    concurrency,
  });
  return { helper, path, tasks };
}

/** The first half of `loadConfig`, for a program that resolves the settings itself. */
export async function prepareConfig(options: PrepareOptions = {}): Promise<PreparedConfig> {
  const { trusted = true, variables = process.env, adapt, ...reading } = options.analysis ?? {};
  const cwd = resolve(options.cwd ?? "");
  const path =
    options.path === false ? undefined : options.path ? resolve(cwd, options.path) : findConfig(cwd);
  const file = path ? await readConfig(path, { ...options, ...reading, trusted }) : NO_FILE;
  const config = validate(file);
  const folder = path ? dirname(path) : cwd;
  const bundled = new Map(Object.entries(options.bundled ?? {}));
  const importer =
    (...folders: string[]): Importer =>
    (name) =>
      trusted
        ? importFrom(jitiAt, folders, name, bundled.get(name))
        : (bundled.get(name)?.() ?? Promise.reject(untrusted(`"${name}"`)));
  const importOwn = path ? importer(...foldersOf(path)) : importer(cwd);

  const isOwnSyntax = !options.syntax || options.syntax === [config.syntax].flat()[0];
  const only =
    options.only ?? (isOwnSyntax ? config.only : undefined) ?? onlyIn(options.syntax ?? config.syntax);
  const syntax = await chooseSyntax();
  if (only && !syntax.takesOnly) {
    const reason =
      "A list of the only names to expand needs a syntax that takes one, such as compose or envsubst.";
    throw new PropertyError("USAGE", reason);
  }
  const environment =
    options.environment || syntax.environment
      ? new Environment(
          { ...variables },
          {
            override: options.environment === "loses to files",
            variablesFor: syntax.variablesFor,
          },
        )
      : undefined;
  const delegates: DelegateList[] = [environment?.delegate ?? [], syntax.delegates];
  if (config.syntax || !options.syntax)
    delegates.push(await loadDelegates(config.delegates ?? [], importOwn, file));
  for (const entry of options.use ?? []) delegates.push(await loadUsed(entry, importer(cwd)));
  const adapted = adapt ? new PropertyHelper({ delegates }).delegates.map(adapt) : delegates;
  const helper = new PropertyHelper({ delegates: adapted, onUnset: config.onUnset, limits: config.limits });

  const tasks: unknown[] = [];
  for (const [index, task] of (config.tasks ?? []).entries()) {
    tasks.push(
      typeof task === "string" ? (await placed(file, ["tasks", index], () => importOwn(task))).default : task,
    );
  }

  async function chooseSyntax(): Promise<Syntax> {
    const { syntax: own, delegates } = config;
    // To name the config's syntax again keeps its options.
    const keepsOptions = isOwnSyntax && Array.isArray(own);
    if (options.syntax && !keepsOptions) return loadSyntax(options.syntax, importer(cwd), { only });
    if (own !== undefined) return placed(file, ["syntax"], () => loadSyntax(own, importOwn, { only }));
    return delegates ? NO_SYNTAX : loadSyntax("ant", importOwn, {});
  }

  /** The one order of the sources, the strongest first. */
  function sources(onWarning: (warning: PropertyError) => void): SettingSource[] {
    const defaults = (): SettingSource[] => {
      const own = syntax.defaultFiles?.(cwd, variables, onWarning);
      const format = own && syntax.defaultFormat;
      return (own ?? options.defaultFiles ?? []).map((path) => ({ file: resolve(cwd, path), format }));
    };
    return [
      { settings: options.settings ?? [] },
      ...(options.files?.map((path) => sourceAt(resolve(cwd, path), options.format)) ??
        (config.files ? [] : defaults())),
      { settings: settingsOf(config, file) },
      ...(config.files ?? []).map((path) => sourceAt(resolve(folder, path), config.formats?.[path])),
    ];
  }

  async function readSettings({ signal, concurrency }: AsyncOptions = {}): Promise<Setting[]> {
    const { profiles = config.profiles, encoding, shapes, onWarning = () => {} } = options;
    const secrets = secretNames(options, config);
    const context: SourceContext = {
      ...reading,
      read: (source) => readSources([source], syntax, context, variables),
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
    const settings = await (syntax.readSettings?.(named, context) ??
      readSources(named, syntax, context, variables));
    return environment?.rank(settings) ?? settings;
  }

  const { syntax: entry, ...others } = config;
  const name = asSyntaxName(entry);
  const contents = {
    ...others,
    ...(name && { syntax: name }),
    ...(!options.only && isOwnSyntax && only && { only }),
  };
  return { helper, path, tasks: tasks.flat(), config: contents, syntax, environment, readSettings };
}

const onlyIn = (entry: SyntaxEntry | undefined): string[] | undefined =>
  Array.isArray(entry) ? entry[1]?.only : undefined;

const secretNames = ({ secrets = [] }: LoadOptions, config: Config): SecretNames =>
  Array.isArray(secrets) ? [...secrets, ...(config.secrets ?? [])] : secrets;
