import { type Command, choose } from "../arguments.js";
import { conclude } from "../conclude.js";
import { definedValues } from "../defined-values.js";
import { LIST_FORMATS } from "../list-formats.js";
import { asJson } from "../structure/as-json.js";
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
    const format = choose("format", call.options.format ?? "properties", {
      ...LIST_FORMATS,
      tree: undefined,
    });
    const workspace = await open(call);
    const values = format ? await definedValues(workspace) : [];
    const tree = format ? undefined : await asJson(workspace);
    if (!(await conclude(workspace, { isEverything: true, doubtsOf: openEnds }))) return false;
    print(format ? format(values) : `${tree}\n`);
    return true;
  },
};
