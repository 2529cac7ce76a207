import { reportUnset } from "../advice.js";
import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import { asJson } from "../structure/as-json.js";
import { print } from "../terminal.js";
import { open } from "../workspace.js";

export const get: Command = {
  usage: "get NAME",
  summary: "print one value",
  example: "get db.url -p app.properties --use env",
  operands: 1,
  options: ["json"],
  async run(call) {
    const name = call.operands[0] as string;
    const workspace = await open(call, { isSelective: true });
    const text = call.options.json
      ? await asJson(workspace, name)
      : await workspace.settle(() => workspace.helper.getProperty(name)?.toString(), name);
    if (!(await conclude(workspace))) return false;
    if (text === undefined) reportUnset(name, workspace);
    else print(`${text}\n`);
    return text !== undefined;
  },
};
