import { openEnds, unreadFileAdvice, type Workspace } from "@propertyhelper/project";
import { type Command, choose } from "../call/arguments.js";
import { conclude, open } from "../call/workspace.js";
import { definedValues } from "../output/defined-values.js";
import { LIST_FORMATS } from "../output/list-formats.js";
import { asJson } from "../structure/as-json.js";
import { print, report } from "../terminal.js";

const WAYS_ON =
  'To list the rest, give each unset name a value with -DNAME=VALUE, or put "onUnset": "keep" in a config; "get NAME" needs only what that name uses.';

/** Whether only unset names stand in the way, and the syntax has made them errors. */
function isStoppedByUnset({ collector, strictness }: Workspace): boolean {
  const errors = collector.findings.filter(({ level }) => level === "error");
  return strictness === "lenient" && errors.length > 0 && errors.every(({ error }) => error.code === "UNSET");
}

export const list: Command = {
  usage: "list",
  summary: "print what the files, -D and the build file define",
  example: "list -f build.xml --format json",
  operands: 0,
  options: ["format", "mask"],
  async run(call) {
    const format = choose("format", call.options.format ?? "properties", {
      ...LIST_FORMATS,
      tree: undefined,
    });
    const workspace = await open(call);
    // Masked, such names would all be one.
    const isLeftOut = (name: string): boolean =>
      Boolean(call.options.mask) && call.secrets.isSecretItself(name);
    function show(name: string, value: unknown): unknown {
      if (!call.options.mask || value === undefined) return value;
      return isLeftOut(name) ? undefined : call.secrets.maskValue(name, value);
    }
    const values = format ? (await definedValues(workspace)).filter(([name]) => !isLeftOut(name)) : [];
    const lookup = (name: string): unknown => show(name, workspace.lookup(name));
    const tree = format ? undefined : await asJson({ ...workspace, lookup });
    if (!(await conclude(workspace, { isEverything: true, doubtsOf: openEnds }))) {
      if (isStoppedByUnset(workspace)) report("note", WAYS_ON);
      return false;
    }
    const advice = workspace.settings.length ? undefined : unreadFileAdvice(workspace);
    if (advice) report("warning", `There is nothing to list, as ${advice}.`);
    print(format ? format(values.map(([name, value]) => [name, String(show(name, value))])) : `${tree}\n`);
    return true;
  },
};
