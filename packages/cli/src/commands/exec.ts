import { PropertyError } from "@propertyhelper/core";
import { isEnvFile, openEnds } from "@propertyhelper/project";
import { type Command, UsageError } from "../call/arguments.js";
import { conclude, open, projectsOf } from "../call/workspace.js";
import { definedValues } from "../output/defined-values.js";

export const exec: Command = {
  usage: "exec -- PROGRAM [ARG...]",
  summary: "run a program with the properties in its environment",
  reads:
    "With no other source, it reads .env.MODE.local, .env.MODE, .env.local and .env, where MODE is NODE_ENV.\n" +
    "It always reads the environment, which beats the files unless you add --override or --service.",
  example: "exec -p .env.test -- node server.js",
  options: ["override", "service"],
  async run(call) {
    const {
      options,
      operands: [program, ...args],
    } = call;
    if (!program) throw new UsageError(`Name the program to run.\nusage: propertyhelper ${exec.usage}`);
    const environment = options.override ? "loses to files" : "beats files";
    const workspace = await open(call, await (await projectsOf(call)).ofProgram(), { environment });
    const values = await definedValues(workspace);
    if (!(await conclude(call, workspace, { isEverything: true, problemsOf: openEnds }))) return false;
    const isService = workspace.service !== undefined;
    const given = new Set(workspace.settings.flatMap(({ name, user }) => (user ? name : [])));
    const fromEnvFiles = new Set(
      workspace.settings.flatMap(({ name, file }) => (isEnvFile(file) ? name : [])),
    );
    const { runProgram } = await import("../program/run-program.js");
    return runProgram(
      program,
      args,
      environmentWith(
        values,
        (name) => Boolean(options.override) || isService || given.has(name),
        fromEnvFiles,
        isService ? (name) => name : shellNameOf,
      ),
    );
  },
};

/** Windows ignores the case of a variable's name. */
const keyOf = (variable: string): string =>
  process.platform === "win32" ? variable.toUpperCase() : variable;

/**
 * The process's environment with the properties added, each under its own name and under that of `variableFor`.
 * A property replaces a variable only if it `overrides`.
 */
function environmentWith(
  values: [string, string][],
  overrides: (name: string) => boolean,
  fromEnvFiles: ReadonlySet<string>,
  variableFor: (property: string) => string,
): NodeJS.ProcessEnv {
  const env = new Map(Object.entries(process.env).map((entry) => [keyOf(entry[0]), entry]));
  const owners = new Map<string, string>();
  function pass(variable: string, property: string, value: string): void {
    const present = env.get(keyOf(variable));
    if (!present || overrides(property)) env.set(keyOf(variable), [present?.[0] ?? variable, value]);
  }

  // What has its own name goes first, so that the key a.b of a .env file leaves its key a_b alone.
  const isPlain = ([name]: [string, string]): boolean => variableFor(name) === name;
  for (const [property, value] of [...values.filter(isPlain), ...values.filter((it) => !isPlain(it))]) {
    const variable = variableFor(property);
    const owner = owners.get(variable);
    if (owner !== undefined && !fromEnvFiles.has(property))
      throw new PropertyError(
        "ENCODING",
        `"${owner}" and "${property}" would both be the variable ${variable}; rename one of them.`,
      );
    if (!fitsInVariable(value))
      throw new PropertyError(
        "ENCODING",
        "A variable cannot hold a character of this value; remove it, or encode the value, as in Base64.",
        { property },
      );
    if (owner === undefined) pass(variable, property, value);
    owners.set(variable, owner ?? property);
    if (/^[^=]+$/.test(property) && fitsInVariable(property)) pass(property, property, value);
  }
  return Object.fromEntries(env.values());
}

/** Neither a NUL nor half a surrogate pair survives in a process's variable. */
const fitsInVariable = (value: string): boolean => !/[\0\uD800-\uDFFF]/u.test(value);

const shellNameOf = (property: string): string => property.replace(/\W/gu, "_").replace(/^(?=\d|$)/, "_");
