import { reportUnset } from "../advice.js";
import type { Command } from "../arguments.js";
import { print } from "../terminal.js";
import { open } from "../workspace.js";

export const get: Command = {
  usage: "get NAME",
  summary: "print one value",
  example: "get db.url -p app.properties --use env",
  operands: 1,
  async run(call) {
    const name = call.operands[0] as string;
    const { helper, conclude } = await open(call);
    const text = await helper.settle(() => helper.getProperty(name)?.toString());
    if (!(await conclude())) return false;
    if (text === undefined) reportUnset(name, helper);
    else print(`${text}\n`);
    return text !== undefined;
  },
};
