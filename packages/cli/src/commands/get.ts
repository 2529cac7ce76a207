import { unsetProblem } from "@propertyhelper/project";
import type { Command } from "../call/arguments.js";
import { READS_VALUES } from "../call/help.js";
import { conclude, openValues } from "../call/workspace.js";
import { print } from "../terminal.js";

export const get: Command = {
  usage: "get NAME",
  summary: "print one value",
  reads: READS_VALUES,
  example: "get DATABASE_URL",
  operands: 1,
  options: ["json", "service"],
  async run(call) {
    const name = call.operands[0] as string;
    const workspace = await openValues(call, { isSelective: true });
    const text = call.options.json
      ? await (await import("../output/as-json.js")).asJson(workspace, name)
      : await workspace.settle(() => workspace.helper.getProperty(name)?.toString(), name);
    if (!(await conclude(call, workspace))) return false;
    if (text === undefined) call.onProblem(await unsetProblem(name, workspace));
    else print(`${text}\n`);
    return text !== undefined;
  },
};
