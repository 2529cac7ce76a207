import { resolve } from "node:path";
import {
  type AsyncOptions,
  type DelegateList,
  type Limits,
  PropertyError,
  PropertyHelper,
} from "@propertyhelper/core";
import { defaultExpander } from "@propertyhelper/expander-default";
import { readDotenvSync } from "@propertyhelper/property-files";
import { type SetAllOptions, type Setting, setAll, setAllAsync } from "@propertyhelper/resolve";
import { envFiles } from "./files.js";
import { outputOf, type StandardSchema, type Validation } from "./schema.js";

type Env = Record<string, string | undefined>;

/** Options of `loadEnv`. */
export interface LoadEnvOptions<Config = undefined> extends AsyncOptions {
  /** The folder that paths count from. Defaults to the process's. */
  cwd?: string;
  /** The MODE in `.env.MODE`. Defaults to `NODE_ENV` in `env`. */
  mode?: string;
  /** The files to read in place of the default ones. Each must exist, and an earlier one wins. */
  files?: readonly string[];
  /** The variables to read and to add to. Defaults to `process.env`. */
  env?: Env;
  /** Lets the files beat `env`. */
  override?: boolean;
  /** Makes an unset name an error. */
  strict?: boolean;
  /** More delegates, such as a secret store. */
  delegates?: DelegateList;
  /** Checks all the variables, and turns them into `config`. */
  schema?: StandardSchema<Config>;
  limits?: Partial<Limits>;
  /** Hears of a line that is skipped, or a doubtful encoding. Defaults to `process.emitWarning`. */
  onWarning?: (warning: PropertyError) => void;
}

/** A name that a value uses and nothing sets. */
export interface UnsetName {
  name: string;
  file: string;
  /** The line on which that value starts. */
  line: number;
}

/** What `loadEnv` found. */
export interface LoadedEnv<Config = undefined> {
  /** The keys of the files, each with the value that won. */
  values: Record<string, string>;
  unset: UnsetName[];
  /** The output of `schema`. */
  config: Config;
}

/** Reads `.env` files, expands their placeholders and writes the results into `env`: all of them, or on an error none. */
export async function loadEnv<Config = undefined>(
  options: LoadEnvOptions<Config> = {},
): Promise<LoadedEnv<Config>> {
  const load = new Load(options);
  await setAllAsync(load.helper, load.settings, {
    ...load.hooks,
    signal: options.signal,
    concurrency: options.concurrency,
  });
  const values = Object.fromEntries(await load.helper.settle(() => load.pairs(), options));
  return load.finish(values, await load.validate(values));
}

/** As `loadEnv`, for delegates and a schema that do not wait. */
export function loadEnvSync<Config = undefined>(options: LoadEnvOptions<Config> = {}): LoadedEnv<Config> {
  const load = new Load(options);
  setAll(load.helper, load.settings, load.hooks);
  const values = Object.fromEntries(load.pairs());
  const validation = load.validate(values);
  if (!(validation instanceof Promise)) return load.finish(values, validation);
  validation.catch(() => {});
  throw new PropertyError("ASYNC", "The schema gave a promise, so it needs loadEnv in place of loadEnvSync.");
}

/** The steps of one call, between which `loadEnv` waits and `loadEnvSync` does not. */
class Load<Config> {
  readonly helper: PropertyHelper;
  readonly settings: Setting[];
  readonly hooks: SetAllOptions;
  readonly #options: LoadEnvOptions<Config>;
  readonly #env: Env;
  /** For each key, its strongest line in the files. */
  readonly #lines = new Map<string, Setting>();
  readonly #unset: UnsetName[] = [];

  constructor(options: LoadEnvOptions<Config>) {
    const { env = process.env, override, delegates = [], limits } = options;
    this.#options = options;
    this.#env = env;
    this.settings = readFiles(options, env);
    for (const setting of this.settings) {
      const rival = this.#lines.get(setting.name);
      if (!rival || rival.file === setting.file) this.#lines.set(setting.name, setting);
    }

    const properties = new Map<string, string>();
    for (const [name, value] of Object.entries(env)) {
      if (value === undefined) continue;
      // What is overridden is still the key's earlier value, as in PATH=$PATH:bin.
      if (override && this.#lines.has(name)) this.settings.push({ name, value, syntax: { isLiteral: true } });
      else properties.set(name, value);
    }
    this.helper = new PropertyHelper({ delegates: [defaultExpander(), delegates], properties, limits });
    this.hooks = {
      onUnset: options.strict ? "throw" : "empty",
      onMissing: ({ property }, { file = "", line = 0 }) => this.#unset.push({ name: property, file, line }),
    };
  }

  pairs(): [string, string][] {
    return Array.from(this.#lines.keys(), (name) => [name, String(this.helper.getProperty(name))]);
  }

  validate(values: Record<string, string>): Validation<Config> | Promise<Validation<Config>> | undefined {
    const { schema } = this.#options;
    if (schema && !schema["~standard"]) {
      throw new PropertyError(
        "USAGE",
        "The option schema must be a Standard Schema, such as z.object({ ... }).",
      );
    }
    return schema?.["~standard"].validate({ ...this.#env, ...values });
  }

  finish(values: Record<string, string>, validation: Validation<Config> | undefined): LoadedEnv<Config> {
    const env = this.#env;
    const supplier = (name: string) => {
      const isFromFile = this.#options.override || !Object.hasOwn(env, name) || env[name] === undefined;
      const { file, line } = (isFromFile && this.#lines.get(name)) || {};
      return {
        value: Object.hasOwn(values, name) ? values[name] : env[name],
        place: file ? { file, line } : undefined,
      };
    };
    const config = (validation && outputOf(validation, supplier)) as Config;
    const cut = Object.keys(values).find((name) => values[name]?.includes("\0"));
    if (cut !== undefined) {
      throw new PropertyError("ENCODING", "A variable cannot hold a NUL character.", {
        ...supplier(cut).place,
        property: cut,
      });
    }
    // Assigning would lose a key named __proto__.
    for (const [name, value] of Object.entries(values)) {
      Object.defineProperty(env, name, { value, writable: true, enumerable: true, configurable: true });
    }
    return { values, unset: this.#unset, config };
  }
}

function readFiles(options: LoadEnvOptions<unknown>, env: Env): Setting[] {
  const {
    cwd = "",
    mode = env.NODE_ENV,
    files,
    limits,
    onWarning = (warning) => process.emitWarning(warning.message),
  } = options;
  if (files !== undefined && !Array.isArray(files)) {
    throw new PropertyError("USAGE", 'The option files must be a list of paths, such as [".env"].');
  }
  const paths = new Set(files?.map((file) => resolve(cwd, file)) ?? envFiles(cwd, mode));
  return [...paths].flatMap((file) =>
    readDotenvSync(file, { limits, onWarning }).map((entry) => ({ ...entry, file })),
  );
}
