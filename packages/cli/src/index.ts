import { PropertyError } from "@propertyhelper/core";
import { version } from "../package.json";
import { type Command, parseCall, UsageError } from "./arguments.js";
import { check } from "./commands/check.js";
import { expand } from "./commands/expand.js";
import { explain } from "./commands/explain.js";
import { get } from "./commands/get.js";
import { list } from "./commands/list.js";
import { run } from "./commands/run.js";
import { help } from "./help.js";
import { print, report, reportError } from "./terminal.js";

const COMMANDS: Record<string, Command> = { expand, get, list, check, explain, run };

/** Runs the command with these arguments, and gives its exit status: 0, 1 for a problem in the input, 2 for a wrong call. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    const call = parseCall(args, COMMANDS);
    if (call.command && !call.options.help) return (await call.command.run(call)) ? 0 : 1;
    print(call.options.version ? `${version}\n` : help(COMMANDS, call.command));
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      report("error", `${error.message}\nSee "propertyhelper --help".`);
      return 2;
    }
    if (!(error instanceof PropertyError)) throw error;
    reportError("error", error);
    return 1;
  }
}
