import { type Command, choose } from "../arguments.js";
import { conclude } from "../conclude.js";
import { definedValues } from "../defined-values.js";
import { LIST_FORMATS } from "../list-formats.js";
import { print } from "../terminal.js";
import { openEnds } from "../uncertainty.js";
import { open } from "../workspace.js";

export const list: Command = {
  usage: "list",
  summary: "print what the files, -D and the build file define",
  example: "list -f build.xml --format json",
  operands: 0,
  options: ["format"],
  async run(call) {
    const format = choose("format", call.options.format ?? "properties", LIST_FORMATS);
    const workspace = await open(call);
    const values = await definedValues(workspace);
    if (!(await conclude(workspace, { isEverything: true, doubtsOf: openEnds }))) return false;
    print(format(values));
    return true;
  },
};
