import { relative, resolve } from "node:path";
import type { Setting } from "@propertyhelper/resolve";
import { fail, uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn, certainPrefixOf, prefixOf } from "./built-in.js";

const SOURCES = ["file", "environment", "url", "resource", "runtime"];
const ATTRIBUTES = `name value location relative basedir refid prefix prefixvalues classpath classpathref ${SOURCES.join(" ")}`;

export const property = builtIn("property", async (element, context) => {
  context.suspect(element.beyond(ATTRIBUTES, "classpath"));
  if (element.has("name")) context.assign(element, "name", propertyValue(element, context));
  else if (!SOURCES.some((it) => element.has(it)))
    fail(element, `This <property> needs one of the attributes name, ${SOURCES.join(", ")}.`);

  if (element.has("file")) {
    const settings = await settingsInFile(element, context);
    // If the file itself is uncertain, so is any name that it could hold.
    if (context.ownDoubt) context.mightSet({ prefix: certainPrefixOf(element) }, context.ownDoubt);
    await context.assignAll(settings, {
      prefix: prefixOf(element),
      prefixValues: element.flag("prefixvalues"),
    });
  }
  if (element.has("environment")) {
    const { file, line } = element;
    const prefix = prefixOf(element, "environment");
    const variables = Object.entries(context.env).filter(([, value]) => value !== undefined);
    if (context.ownDoubt)
      context.mightSet({ prefix: certainPrefixOf(element, "environment") }, context.ownDoubt);
    await context.assignAll(
      variables.map(([name, value]) => ({ name: prefix + name, value, file, line, label: "<property>" })),
      { quiet: true },
    );
  }
  for (const source of ["url", "resource", "runtime"].filter((it) => element.has(it))) {
    const cause = uncertainty(element, `has the attribute ${source}, which is not evaluated`);
    context.mightSet({ prefix: certainPrefixOf(element, source === "runtime" ? source : "prefix") }, cause);
  }
});

/** The settings of a `<property file>` or a `<param file>`, whose file may be missing. */
export async function settingsInFile(element: TaskElement, { disk }: TaskContext): Promise<Setting[]> {
  const file = element.resolve(element.need("file"));
  return disk.stat(file) ? disk.readSettings(file, { isXml: file.endsWith(".xml") }) : [];
}

/** The value of a `<property>` or `<param>` that has a name. */
export function propertyValue(element: TaskElement, context: TaskContext): unknown {
  if (element.has("value") && element.text.trim())
    fail(element, `This <${element.name}> cannot have both a value and text. Remove one of them.`);
  const value =
    element.path("location") ?? element.value("value") ?? (element.written.text ? element.text : undefined);
  if (value === undefined) {
    return element.has("refid")
      ? context.referenced(element).text(context)
      : fail(element, `This <${element.name}> needs a value, location or refid.`);
  }
  return element.flag("relative")
    ? relative(element.path("basedir") ?? context.basedir, resolve(String(value)))
    : value;
}
