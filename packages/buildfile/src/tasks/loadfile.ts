import { resourcesIn } from "../ant/measures.js";
import { fail } from "../api/place.js";
import type { Resource, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { unfilledPattern } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { applyFilters } from "./filters/chain.js";

/** The one resource that a task reads: its `srcfile`, or the one inside it. */
export function sourceOf(element: TaskElement, context: TaskContext): Resource {
  const path = element.path("srcfile");
  if (path !== undefined) return { path, name: path };
  const [resource, second] = resourcesIn(
    element,
    context,
    element.children.filter(({ kind }) => kind !== "filterchain" && kind !== "classpath"),
  );
  return resource && !second
    ? resource
    : fail(element, `This <${element.name}> needs exactly one file or resource.`);
}

function load(element: TaskElement, context: TaskContext): string | undefined {
  context.suspect(element.beyond("property srcfile encoding failonerror quiet", "*"));
  const source = sourceOf(element, context);
  const mayBeMissing = element.flag("quiet") || !element.flag("failonerror", true);
  if (mayBeMissing && "path" in source && !context.disk.stat(source.path)?.isFile()) return undefined;
  const text = context.disk.readText(source, element.get("encoding"));
  // To filter a placeholder that a real build may fill would invent a value, and names.
  const isUnfilled = "text" in source && element.all("string").some((it) => it.doubtOf("value"));
  if (isUnfilled && unfilledPattern(text)) return text;
  // As in Ant, an empty text sets nothing.
  return (text && applyFilters(text, element, context)) || undefined;
}

export const loaders = ["loadfile", "loadresource"].map((name) =>
  builtIn(name, async (element, context) =>
    context.assign(element, "property", await context.helper.settle(() => load(element, context))),
  ),
);
