import type { TaskContext, TaskElement } from "@propertyhelper/buildfile";
import { javaPattern } from "@propertyhelper/evaluator-conditions";
import { fail } from "./elements.js";

/** `<var>` makes a user property, and so replaces even one from the command line. */
export async function varTask(element: TaskElement, context: TaskContext): Promise<void> {
  const { helper } = context;
  if (element.flag("unset")) {
    const nameDoubt = element.doubtOf("name");
    if (nameDoubt) context.mightSet(nameDoubt, nameDoubt.cause, "user");
    return context.unset(element.need("name"));
  }
  // The value is expanded a second time.
  const file = element.path("file");
  if (file === undefined)
    return context.assign(
      element,
      "name",
      await helper.expandAsync(element.get("value") ?? "", { onUnset: "keep" }),
      "user",
    );

  const exists = context.disk.stat(file) !== undefined;
  if (context.ownDoubt) context.mightSet({ prefix: "" }, context.ownDoubt, "user");
  if (!exists) fail(element, `The build cannot find ${file}. Correct its path, or create it.`);
  const settings = await context.disk.readSettings(file);
  const names = new Set(settings.map(({ name }) => name));
  for (const { name, value, line } of settings) {
    const setter = context.fork();
    // A key that uses another gets its old value or its new one, by rules of their own.
    const usesOwnKey = helper.placeholders(String(value)).some((it) => names.has(it.name ?? ""));
    if (usesOwnKey) setter.suspect("loads a file whose keys use each other");
    setter.helper.setUserProperty(name, await setter.helper.expandAsync(String(value), { onUnset: "keep" }), {
      file,
      line,
    });
  }
}

/** Sets the result of a task that has `override`. */
function setResult(element: TaskElement, value: string | undefined, context: TaskContext): void {
  const attribute = element.has("property") || !element.has("name") ? "property" : "name";
  const name = element.need(attribute);
  if (!element.flag("override")) context.assign(element, attribute, value);
  else {
    if (context.doubt) context.assign(element, attribute, undefined, "user");
    // It stays a user property if it is one, and else does not become one.
    if (value !== undefined && !context.helper.setProperty(name, value))
      context.helper.setUserProperty(name, value);
  }
}

/** Whether an attribute holds a placeholder that a real build may fill. To rewrite it would invent a value, and names. */
const isUnfilled = (element: TaskElement, attribute: string): boolean =>
  element.doubtOf(attribute) !== undefined && /[$@]\{[^{}]*\}/.test(element.need(attribute));

export async function propertycopy(element: TaskElement, context: TaskContext): Promise<void> {
  const { helper } = context;
  const from = element.need("from");
  const value = await helper.settle(() => helper.getProperty(from)?.toString());
  if (value === undefined && !element.flag("silent"))
    fail(
      element,
      `The property "${from}" is not defined. Set it first, or give <propertycopy> silent="true".`,
    );
  setResult(element, value, context);
}

export function propertyregex(element: TaskElement, context: TaskContext): void {
  context.suspect(
    element.beyond(
      "property override input regexp select replace defaultvalue casesensitive global",
      "regexp replace",
    ),
  );
  const source = element.get("regexp") ?? element.all("regexp")[0]?.need("pattern") ?? element.need("regexp");
  const substitution = element.get("replace") ?? element.all("replace")[0]?.need("expression");
  const selection = substitution === undefined ? element.need("select") : "";
  const pattern = javaPattern(source, element.flag("casesensitive", true) ? "" : "i", context);
  if (!pattern) context.suspect("has a pattern that only Java can evaluate");

  const input = element.need("input");
  const groups = pattern?.groups(input);
  let result = element.get("defaultvalue");
  if (groups && substitution === undefined) result = select(selection, groups, context);
  if (groups && substitution !== undefined)
    result = pattern?.replace(input, substitution, element.flag("global", true));
  setResult(element, groups && isUnfilled(element, "input") ? input : result, context);
}

/** Fills in `\1` and its kin. */
function select(selection: string, groups: string[], context: TaskContext): string {
  if (/\\(?!\d)/.test(selection)) context.suspect("has a backslash in its select that names no group");
  return selection.replace(/\\(\d+)/g, (whole, digits: string) => {
    const group = groups[Number(digits)];
    if (group === undefined) context.suspect("selects a group that its pattern lacks");
    context.spend(group?.length ?? 0);
    return group ?? whole;
  });
}

export function urlencode(element: TaskElement, context: TaskContext): void {
  const text = element.path("location") ?? element.get("value") ?? context.referenced(element).text(context);
  // Java's form encoding differs from encodeURIComponent in the space and five marks.
  const encoded = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "?"))
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%20", "+");
  setResult(element, isUnfilled(element, "value") ? text : encoded, context);
}
