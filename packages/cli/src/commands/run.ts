import { existsSync } from "node:fs";
import { PropertyError } from "@propertyhelper/core";
import { guesses } from "@propertyhelper/project";
import { type Call, type Command, UsageError } from "../call/arguments.js";
import { conclude, openValues } from "../call/workspace.js";
import { execCall } from "../call/wrong-calls.js";
import { print } from "../terminal.js";

export const run: Command = {
  usage: "run [TARGET...]",
  summary: "dry-run an Ant build file, and print its <echo> text",
  reads: "With no -f, it reads build.xml. With no TARGET, it runs the default target.",
  example: "run dist -Dversion=2.0",
  options: ["mask"],
  async run(call) {
    const options = { buildfile: "build.xml", ...call.options };
    const named = [...(options.target ?? []), ...call.operands];
    const workspace = await openValues(
      { ...call, options },
      {
        targets: named.length ? named : "default",
        onEcho: (text) => print(`${options.mask ? call.secrets.maskText(text) : text}\n`),
      },
    ).catch((error) => {
      throw mistakenForExec(error, call, options.buildfile) ?? error;
    });
    return conclude(call, workspace, { isEverything: true, problemsOf: guesses });
  },
};

/** In other tools `run` starts a program. That was meant if the operands cannot be targets. */
function mistakenForExec(error: unknown, { operands, afterDashes }: Call, file: string): Error | undefined {
  if (!(error instanceof PropertyError) || !operands.length) return undefined;
  const isFileMissing = error.code === "IO" && !existsSync(file);
  const [program] = afterDashes;
  const advice = `The command run is for Ant builds. To start a program, write ${execCall(program ? afterDashes : operands)}.`;
  if (!program)
    return isFileMissing ? new PropertyError("IO", `${error.reason}\n${advice}`, { ...error }) : undefined;
  if (isFileMissing) return new UsageError(`There is no ${file}. ${advice}`);
  const isNoTarget = error.code === "BUILD" && error.reason.includes(`"${program}"`);
  return isNoTarget ? new UsageError(`${file} has no target "${program}". ${advice}`) : undefined;
}
