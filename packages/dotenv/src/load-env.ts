import { resolve } from "node:path";
import {
  type AsyncOptions,
  type DelegateList,
  type Limits,
  type Missing,
  PropertyError,
  PropertyHelper,
} from "@propertyhelper/core";
import { encryptionCaveat, readDotenvSync } from "@propertyhelper/property-files";
import { Environment, type SetAllOptions, type Setting, setAll, setAllAsync } from "@propertyhelper/resolve";
import { type SecretNames, Secrets } from "@propertyhelper/secrets";
import { caveatOf } from "./differences.js";
import { type DotenvPath, defaultFiles, filesAt } from "./files.js";
import { outputOf, type StandardSchema, type Validation } from "./schema.js";
import { dotenvSyntax } from "./syntax.js";
import { warnOfUnknownOptions } from "./unknown-options.js";

type Env = Record<string, string | undefined>;

/** Options of `loadEnv`. */
export interface LoadEnvOptions<Config = undefined> extends AsyncOptions {
  /** The folder that paths count from. Defaults to the process's. */
  cwd?: string;
  /** The MODE in `.env.MODE`. Defaults to `NODE_ENV` in `env`. */
  mode?: string;
  /** The files to read in place of the default ones. Each must exist, and an earlier one wins. */
  files?: readonly string[];
  /** As in dotenv: files to read in place of the default ones, if they exist. Defaults to `DOTENV_PATH`, then `DOTENV_CONFIG_PATH`. */
  path?: DotenvPath;
  /** The variables to read and to add to. Defaults to `process.env`. */
  env?: Env;
  /** dotenv's name for `env`. */
  processEnv?: Env;
  /** Lets the files beat `env`. */
  override?: boolean;
  /** Makes an unset name an error. */
  strict?: boolean;
  /** More delegates, such as a secret store. */
  delegates?: DelegateList;
  /** Checks all the variables, and turns them into `config`. */
  schema?: StandardSchema<Config>;
  /** More names of secrets, where `*` matches anything and a leading `!` exempts. `false` leaves messages unmasked. */
  secrets?: SecretNames;
  limits?: Partial<Limits>;
  /** Hears of an unknown option, an unset name, a skipped line, or a value that dotenv would not give. Defaults to `process.emitWarning`. */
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
  options: LoadEnvOptions<Config> | DotenvPath = {},
): Promise<LoadedEnv<Config>> {
  const load = new Load(options);
  const { signal, concurrency } = load.options;
  await setAllAsync(load.helper, load.settings, { ...load.hooks, signal, concurrency });
  const values = Object.fromEntries(await load.helper.settle(() => load.pairs(), { signal, concurrency }));
  return load.finish(values, await load.validate(values));
}

/** As `loadEnv`, for delegates and a schema that do not wait. */
export function loadEnvSync<Config = undefined>(
  options: LoadEnvOptions<Config> | DotenvPath = {},
): LoadedEnv<Config> {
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
  readonly options: LoadEnvOptions<Config>;
  readonly #env: Env;
  readonly #environment: Environment;
  /** For each key, its strongest line in the files. */
  readonly #lines = new Map<string, Setting>();
  readonly #unset: UnsetName[] = [];
  readonly #secrets: Secrets;

  constructor(given: LoadEnvOptions<Config> | DotenvPath) {
    this.options = isPath(given) ? { path: given } : given;
    const {
      processEnv = process.env,
      env = processEnv,
      override,
      strict,
      delegates = [],
      limits,
      secrets,
      onWarning = emitWarning,
    } = this.options;
    warnOfUnknownOptions(this.options, onWarning);
    this.#env = env;
    this.#environment = new Environment(env, { override: Boolean(override) });
    const lines = filesOf(this.options, env, onWarning).flatMap((file) =>
      readDotenvSync(file, { limits, onWarning, caveatOf, secrets: secrets || [] }).map((entry) => ({
        ...entry,
        file,
      })),
    );
    for (const setting of lines) {
      const rival = this.#lines.get(setting.name);
      if (!rival || rival.file === setting.file) this.#lines.set(setting.name, setting);
    }
    this.settings = this.#environment.rank(lines);
    this.helper = new PropertyHelper({
      delegates: [this.#environment.delegate, dotenvSyntax().delegates, delegates],
      limits,
    });
    this.#secrets = new Secrets(secrets).heed(this.helper).learnVariables(env);
    // A delegate may repeat a token that it took from the process, whatever `env` is.
    if (env !== process.env) this.#secrets.learnVariables(process.env);
    if (this.helper.delegates.some((it) => "secret" in it && it.secret))
      this.helper.add({ name: "secrets", onLookup: (event) => this.#secrets.learn([event]) });
    this.hooks = {
      secrets: this.#secrets,
      onUnset: strict ? "throw" : undefined,
      onWarning,
      onMissing: (missing, setting) => {
        this.#unset.push({ name: missing.property, file: setting.file ?? "", line: setting.line ?? 0 });
        const written = { text: String(setting.value), owner: setting.name };
        onWarning(this.#secrets.maskError(unsetWarning(missing, setting), written));
      },
    };
  }

  pairs(): [string, string][] {
    return Array.from(this.#lines.values(), ({ name, file, line }) => {
      const value = String(this.helper.getProperty(name));
      const reason = encryptionCaveat(name, value);
      if (reason) throw new PropertyError("ENCRYPTED", reason, { file, line, owner: name });
      return [name, value];
    });
  }

  validate(values: Record<string, string>): Validation<Config> | Promise<Validation<Config>> | undefined {
    const { schema } = this.options;
    if (schema && !schema["~standard"]) {
      throw new PropertyError(
        "USAGE",
        "The option schema must be a Standard Schema, such as z.object({ ... }).",
      );
    }
    this.#secrets.learnVariables(values);
    // A transform may throw an error of its own, which quotes its input.
    const rethrow = (error: unknown): never => {
      throw this.#secrets.maskData(error);
    };
    try {
      const validation = schema?.["~standard"].validate({ ...this.#env, ...values });
      return validation instanceof Promise ? validation.catch(rethrow) : validation;
    } catch (error) {
      return rethrow(error);
    }
  }

  finish(values: Record<string, string>, validation: Validation<Config> | undefined): LoadedEnv<Config> {
    const env = this.#env;
    const supplier = (name: string) => {
      const isFromFile = this.options.override || this.#environment.get(name) === undefined;
      const { file, line } = (isFromFile && this.#lines.get(name)) || {};
      return {
        value: Object.hasOwn(values, name) ? values[name] : env[name],
        place: file ? { file, line } : undefined,
      };
    };
    const config = (validation && outputOf(validation, supplier, this.#secrets)) as Config;
    const cut = Object.keys(values).find((name) => values[name]?.includes("\0"));
    if (cut !== undefined) {
      throw new PropertyError("ENCODING", "A variable cannot hold a NUL character.", {
        ...supplier(cut).place,
        property: cut,
      });
    }
    // Assigning would lose a key named __proto__.
    for (const [name, value] of Object.entries(values)) {
      const variable = this.#environment.variableOf(name) ?? name;
      Object.defineProperty(env, variable, { value, writable: true, enumerable: true, configurable: true });
    }
    return { values, unset: this.#unset, config };
  }
}

const isPath = (given: LoadEnvOptions<unknown> | DotenvPath): given is DotenvPath =>
  typeof given === "string" || Array.isArray(given) || "href" in given;

const emitWarning = (warning: PropertyError): void => process.emitWarning(warning.message);

/** The files to read, the strongest first. */
function filesOf(
  options: LoadEnvOptions<unknown>,
  env: Env,
  onWarning: (warning: PropertyError) => void,
): string[] {
  const { cwd = "", mode = env.NODE_ENV, files, path, override } = options;
  if (files !== undefined && !Array.isArray(files)) {
    throw new PropertyError("USAGE", 'The option files must be a list of paths, such as [".env"].');
  }
  if (files) return [...new Set(files.map((file) => resolve(cwd, file)))];
  if (!path) return defaultFiles(cwd, mode, env, onWarning);
  const found = [...new Set(filesAt(path, cwd, onWarning))];
  // With override, dotenv lets each file overwrite those before it.
  return override ? found.reverse() : found;
}

function unsetWarning(missing: Missing, { name, file, line }: Setting): PropertyError {
  const reason = `The value of ${name} uses an unset name; set it, or put the value in single quotes if its "$" is text.`;
  return new PropertyError("UNSET", reason, { ...missing, file, line, owner: name });
}
