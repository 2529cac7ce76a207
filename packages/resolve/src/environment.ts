import type { PropertyEnumerator, PropertyEvaluator } from "@propertyhelper/core";
import type { Setting } from "./ranking.js";

/** Environment variables by name, such as `process.env`. */
export type Variables = Readonly<Record<string, string | undefined>>;

/** Options of `Environment`. */
export interface EnvironmentOptions {
  /** Lets the files beat the variables. */
  override?: boolean;
  /** The variables that may answer a name, the strongest first. */
  variablesFor?(name: string, variables: Variables): readonly string[];
}

/** The variables as a source of properties. It ranks them for `loadEnv`, `loadConfig` and the command alike. */
export class Environment {
  /** Shows the variables under their plain names. They beat the files, and lose to user properties. */
  readonly delegate: PropertyEvaluator & PropertyEnumerator;
  readonly override: boolean;
  readonly #variables: Variables;
  readonly #variablesFor: EnvironmentOptions["variablesFor"];
  /** The names whose variable has become a setting. */
  readonly #taken = new Set<string>();
  #byUpperCase: Map<string, string> | undefined;

  constructor(variables: Variables, { override = false, variablesFor }: EnvironmentOptions = {}) {
    this.override = override;
    this.#variables = variables;
    this.#variablesFor = variablesFor;
    this.delegate = {
      name: "environment",
      overridable: true,
      pure: true,
      sync: true,
      steady: true,
      evaluate: (name) => (this.#taken.has(name) ? undefined : this.get(name)),
      getPropertyNames: () =>
        Object.keys(variables).filter((name) => variables[name] !== undefined && !this.#taken.has(name)),
    };
  }

  /** The variable that answers a name, if one does. */
  variableOf(name: string): string | undefined {
    for (const candidate of this.#variablesFor?.(name, this.#variables) ?? [name]) {
      const variable = this.#spellingOf(candidate);
      if (variable !== undefined) return variable;
    }
    return undefined;
  }

  /** The value of the variable that answers a name. */
  get(name: string): string | undefined {
    const variable = this.variableOf(name);
    return variable === undefined ? undefined : this.#variables[variable];
  }

  /** Turns the variable for a name into a setting, to rank among the others. The delegate then passes that name by. */
  take(name: string): Setting | undefined {
    const variable = this.variableOf(name);
    if (variable === undefined) return undefined;
    this.#taken.add(name);
    const label = variable === name ? "the environment" : `the environment (${variable})`;
    return { name, value: this.#variables[variable], label, syntax: { isLiteral: true } };
  }

  /** The settings for `setAll`. With `override`, a variable is its key's weakest, which `PATH=$PATH:bin` adds to. */
  rank(settings: Setting[]): Setting[] {
    if (!this.override) return settings;
    const names = new Set(settings.flatMap(({ name, hidden }) => (hidden ? [] : name)));
    return [...settings, ...[...names].flatMap((name) => this.take(name) ?? [])];
  }

  /** Windows ignores the case of a variable's name, but a copy of its `process.env` does not. */
  #spellingOf(name: string): string | undefined {
    const variables = this.#variables;
    if (Object.hasOwn(variables, name) && variables[name] !== undefined) return name;
    if (globalThis.process?.platform !== "win32") return undefined;
    this.#byUpperCase ??= new Map(
      Object.keys(variables).flatMap((key) =>
        variables[key] === undefined ? [] : [[key.toUpperCase(), key]],
      ),
    );
    return this.#byUpperCase.get(name.toUpperCase());
  }
}
