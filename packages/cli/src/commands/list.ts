import { openEnds, type Workspace } from "@propertyhelper/project";
import { type Command, choose } from "../call/arguments.js";
import { READS_VALUES } from "../call/help.js";
import { conclude, openValues } from "../call/workspace.js";
import { definedValues } from "../output/defined-values.js";
import { LIST_FORMATS } from "../output/list-formats.js";
import { print, report } from "../terminal.js";

const WAYS_ON =
  'To list the rest, give each unset name a value with -DNAME=VALUE, or put "onUnset": "keep" in a config; "get NAME" needs only what that name uses.';

/** Whether only unset names stand in the way, and the syntax has made them errors. */
function isStoppedByUnset({ collector, strict }: Workspace): boolean {
  const errors = collector.drafts.filter(({ level }) => level === "error");
  return !strict && errors.length > 0 && errors.every(({ error }) => error.code === "UNSET");
}

export const list: Command = {
  usage: "list",
  summary: "print what the files, -D and the build file define",
  reads: READS_VALUES,
  example: "list -f build.xml --format json",
  operands: 0,
  options: ["format", "mask", "service"],
  async run(call) {
    const format = choose("format", call.options.format ?? "properties", {
      ...LIST_FORMATS,
      tree: undefined,
    });
    const workspace = await openValues(call);
    // Masked, such names would all be one.
    const isLeftOut = (name: string): boolean =>
      Boolean(call.options.mask) && call.secrets.isSecretItself(name);
    function show(name: string, value: unknown): unknown {
      if (!call.options.mask || value === undefined) return value;
      return isLeftOut(name) ? undefined : call.secrets.maskValue(name, value);
    }
    const values = format ? (await definedValues(workspace)).filter(([name]) => !isLeftOut(name)) : [];
    const lookup = (name: string): unknown => show(name, workspace.lookup(name));
    const tree = format
      ? undefined
      : await (await import("../output/as-json.js")).asJson(workspace, undefined, lookup);
    if (!(await conclude(call, workspace, { isEverything: true, problemsOf: openEnds }))) {
      if (isStoppedByUnset(workspace)) report("note", WAYS_ON);
      return false;
    }
    const warn = (message: string): void => call.onProblem({ level: "warning", code: "SHADOWED", message });
    const text = format
      ? format(
          values.map(([name, value]) => [name, String(show(name, value))]),
          warn,
        )
      : `${tree}\n`;
    if (!call.hasFailed()) print(text);
    return !call.hasFailed();
  },
};
