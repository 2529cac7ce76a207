import type { PropertyEnumerator, PropertyEvaluator } from "@propertyhelper/core";

/** Options of `envEvaluator`. */
export interface EnvOptions {
  /** Put before each variable's name. Defaults to `"env."`. */
  prefix?: string;
  /** The variables. Defaults to `process.env`, or to none where there is no process. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Lets `SERVER_PORT` also answer `server.port`, as in Spring. */
  relaxed?: boolean;
}

/** The options that a config may give. */
export const optionTypes = { prefix: "string", env: "object", relaxed: "boolean" } as const;

/** Expands `${env.NAME}` to that environment variable. A file cannot change one, but a user property can. */
export function envEvaluator(options: EnvOptions = {}): PropertyEvaluator & PropertyEnumerator {
  const { prefix = "env.", env = globalThis.process?.env ?? {}, relaxed } = options;
  const read = (variable: string): string | undefined =>
    Object.hasOwn(env, variable) ? env[variable] : undefined;
  return {
    name: "env",
    prefix,
    overridable: true,
    pure: true,
    sync: true,
    steady: true,
    evaluate(name) {
      const variable = name.slice(prefix.length);
      return (
        read(variable) ??
        (relaxed
          ? spellingsOf(variable)
              .map(read)
              .find((it) => it !== undefined)
          : undefined)
      );
    },
    getPropertyNames: () => Object.keys(env).flatMap((key) => (env[key] === undefined ? [] : prefix + key)),
  };
}

/** The variables that Spring tries for a property, in its order. */
function spellingsOf(name: string): string[] {
  const joined = name.replace(/\[(\d+)\]/g, ".$1").replaceAll(".", "_");
  const underscored = joined.replaceAll("-", "_");
  const dashless = joined.replaceAll("-", "");
  return [dashless.toUpperCase(), dashless, underscored.toUpperCase(), underscored, joined];
}

export default envEvaluator;
