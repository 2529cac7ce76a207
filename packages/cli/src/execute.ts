import { PropertyError } from "@propertyhelper/core";
import { problemOf } from "@propertyhelper/project";
import { SecretTracker } from "@propertyhelper/secrets";
import { version } from "../package.json";
import { type Command, type Ending, isWrongCall } from "./call/arguments.js";
import { help } from "./call/help.js";
import { parseCall } from "./call/parse-call.js";
import { check } from "./commands/check.js";
import { exec } from "./commands/exec.js";
import { expand } from "./commands/expand.js";
import { explain } from "./commands/explain.js";
import { get } from "./commands/get.js";
import { list } from "./commands/list.js";
import { lsp } from "./commands/lsp.js";
import { run } from "./commands/run.js";
import { reportProblem } from "./reports/text.js";
import { print, report } from "./terminal.js";

const COMMANDS: Record<string, Command> = { expand, get, list, check, explain, exec, run, lsp };

/** Runs a command line, and tells how the process should end. */
export async function execute(args: readonly string[]): Promise<Ending> {
  const kept: (() => void)[] = [];
  let secrets = new SecretTracker();
  try {
    const call = parseCall(args, COMMANDS);
    if (!call.command || call.options.help) {
      print(call.options.version ? `${version}\n` : help(COMMANDS, call.command));
      return { status: 0 };
    }
    if (call.options.reveal) secrets = new SecretTracker(false);
    // A delegate may repeat a token that it took from the environment.
    secrets.learnVariables(process.env);
    const result = await call.command.run({
      ...call,
      secrets,
      onEnd: (cancel) => kept.push(cancel),
      onProblem: reportProblem,
    });
    return typeof result === "boolean" ? { status: result ? 0 : 1 } : result;
  } catch (error) {
    if (isWrongCall(error)) {
      report("error", `${secrets.maskText((error as Error).message)}\nSee "propertyhelper --help".`);
      return { status: 2 };
    }
    if (!(error instanceof PropertyError)) throw error;
    reportProblem(problemOf("error", error, secrets));
    return { status: 1, isAbrupt: error.code === "ABORTED" };
  } finally {
    for (const cancel of kept) cancel();
  }
}
