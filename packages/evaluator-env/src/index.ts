import type { PropertyEnumerator, PropertyEvaluator } from "@propertyhelper/core";

/** Options of `envEvaluator`. */
export interface EnvOptions {
  /** Put before each variable's name. Defaults to `"env."`. */
  prefix?: string;
  /** The variables. Defaults to `process.env`, or to none where there is no process. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** The options that a config may give. */
export const optionTypes = { prefix: "string", env: "object" } as const;

/** Expands `${env.NAME}` to that environment variable. A file cannot change one, but a user property can. */
export function envEvaluator(options: EnvOptions = {}): PropertyEvaluator & PropertyEnumerator {
  const { prefix = "env.", env = globalThis.process?.env ?? {} } = options;
  return {
    name: "env",
    prefix,
    overridable: true,
    pure: true,
    evaluate(name) {
      const variable = name.slice(prefix.length);
      return Object.hasOwn(env, variable) ? env[variable] : undefined;
    },
    getPropertyNames: () => Object.keys(env).flatMap((key) => (env[key] === undefined ? [] : prefix + key)),
  };
}

export default envEvaluator;
