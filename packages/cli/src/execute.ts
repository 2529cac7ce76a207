import { PropertyError } from "@propertyhelper/core";
import { isWrongCall, type Problem, problemOf, strictly } from "@propertyhelper/project";
import { SecretTracker } from "@propertyhelper/secrets";
import { version } from "../package.json";
import { type Command, type Ending, UsageError } from "./call/arguments.js";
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

/** Runs a command line, and tells how the process should end. `onStart` is called before a command that ends by itself. */
export async function execute(args: readonly string[], onStart?: () => void): Promise<Ending> {
  const undos: (() => void)[] = [];
  let secrets = new SecretTracker();
  try {
    const warnings: string[] = [];
    const call = parseCall(args, COMMANDS, (message) => warnings.push(message));
    const { command, options } = call;
    if (!command || options.help) {
      print(options.version ? `${version}\n` : help(COMMANDS, command));
      return { status: 0 };
    }
    if (options.reveal) secrets = new SecretTracker(false);
    // A delegate may repeat a token that it took from the environment.
    secrets.learnVariables(process.env);
    let hasFailed = false;
    function onProblem(heard: Problem): void {
      const problem = options.strict ? strictly(heard) : heard;
      hasFailed ||= problem.level === "error";
      reportProblem(problem);
    }
    for (const message of warnings) onProblem({ level: "warning", code: "USAGE", message });
    if (command !== lsp) onStart?.();
    const onEnd = (undo: () => void): void => void undos.push(undo);
    const result = await command.run({ ...call, secrets, onEnd, onProblem, hasFailed: () => hasFailed });
    return typeof result === "boolean" ? { status: result ? 0 : 1 } : result;
  } catch (error) {
    if (error instanceof UsageError || isWrongCall(error)) {
      report("error", `${secrets.maskText((error as Error).message)}\nSee "propertyhelper --help".`);
      return { status: 2 };
    }
    if (!(error instanceof PropertyError)) throw error;
    reportProblem(problemOf("error", error, secrets));
    return { status: 1 };
  } finally {
    for (const undo of undos) undo();
  }
}
