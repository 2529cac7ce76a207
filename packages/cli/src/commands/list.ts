import { type Command, choose } from "../arguments.js";
import { LIST_FORMATS } from "../list-formats.js";
import { print } from "../terminal.js";
import { reportOpenEnded } from "../uncertainty.js";
import { open } from "../workspace.js";

export const list: Command = {
  usage: "list",
  summary: "print what the files, -D and the build file define",
  example: "list -f build.xml --format json",
  operands: 0,
  options: ["format"],
  async run(call) {
    const format = choose("format", call.options.format ?? "properties", LIST_FORMATS);
    const { helper, build, usage, conclude } = await open(call, { reportDoubts: reportOpenEnded });
    const names = [...(build?.names ?? usage.defined.keys())].sort();
    const values = await helper.settle(() => names.map((name) => helper.getProperty(name)?.toString()));
    if (!(await conclude("all"))) return false;
    print(
      format(names.flatMap((name, index) => (values[index] === undefined ? [] : [[name, values[index]]]))),
    );
    return true;
  },
};
