import { PropertyError } from "@propertyhelper/core";
import { type Command, UsageError } from "../arguments.js";
import { conclude } from "../conclude.js";
import { definedValues } from "../defined-values.js";
import { fitsInVariable } from "../escapes.js";
import { openEnds } from "../uncertainty.js";
import { open } from "../workspace.js";

export const exec: Command = {
  usage: "exec -- PROGRAM [ARG...]",
  summary: "run a program with the properties in its environment",
  reads:
    "With no other source, it reads .env.MODE.local, .env.MODE, .env.local and .env, where MODE is NODE_ENV.\n" +
    "It always reads the environment, which beats the files unless you add --override.",
  example: "exec -p .env.test -- node server.js",
  options: ["override"],
  async run(call) {
    const {
      options,
      operands: [program, ...args],
    } = call;
    if (!program) throw new UsageError(`Name the program to run.\nusage: propertyhelper ${exec.usage}`);
    const { envFiles } = await import("@propertyhelper/dotenv");
    const workspace = await open(call, {
      environment: options.override ? "loses to files" : "beats files",
      defaultFiles: options.buildfile === undefined ? envFiles("", process.env.NODE_ENV) : [],
    });
    const values = await definedValues(workspace);
    if (!(await conclude(workspace, { isEverything: true, doubtsOf: openEnds }))) return false;
    const given = new Set(workspace.settings.flatMap(({ name, user }) => (user ? name : [])));
    const { runProgram } = await import("../run-program.js");
    return runProgram(
      program,
      args,
      environmentWith(values, (name) => Boolean(options.override) || given.has(name)),
    );
  },
};

/** The process's environment, with the properties added. One replaces a variable only if it `overrides`. */
function environmentWith(
  values: [string, string][],
  overrides: (name: string) => boolean,
): NodeJS.ProcessEnv {
  const env = new Map(Object.entries(process.env));
  const owners = new Map<string, string>();
  for (const [property, value] of values) {
    const variable = property.replace(/\W/gu, "_").replace(/^(?=\d|$)/, "_");
    if (owners.has(variable)) {
      throw new PropertyError(
        "ENCODING",
        `"${owners.get(variable)}" and "${property}" would both be the variable ${variable}`,
      );
    }
    if (!fitsInVariable(value))
      throw new PropertyError("ENCODING", "a variable cannot hold a character of this value", { property });
    owners.set(variable, property);
    if (!env.has(variable) || overrides(property)) env.set(variable, value);
  }
  return Object.fromEntries(env);
}
