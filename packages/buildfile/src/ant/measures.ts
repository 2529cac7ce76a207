import { fail } from "../api/place.js";
import type { Resource, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

// What <length> and <resourcecount> measure, as tasks and as conditions.

/** The resources of an element's children, and of its `refid`. */
export function resourcesIn(
  element: TaskElement,
  context: TaskContext,
  children = element.children,
): Resource[] {
  const types = [
    ...(element.has("refid") ? [context.referenced(element)] : []),
    ...children.map((it) => context.typeOf(it)),
  ];
  return types.flatMap((type) => type.resources(context));
}

/** Trims as Java does: every character up to the space. */
export const javaTrim = (text: string): string =>
  text.slice(text.search(/[^\0- ]|$/), text.search(/(?<![\0- ])[\0- ]*$/));

export function lengthOf(element: TaskElement, context: TaskContext): number {
  context.suspect(element.beyond("property string trim file length when mode", "*"));
  if (element.get("mode") === "each") context.suspect("has a mode that is not evaluated");
  const text = element.get("string");
  const hasResources = element.has("file") || element.children.length > 0;
  if (hasResources && (text !== undefined || element.has("trim")))
    fail(element, "This <length> takes a string or resources, not both.");
  if (text !== undefined) return (element.flag("trim") ? javaTrim(text) : text).length;
  const file = element.path("file");
  if (file === undefined && !element.children.length)
    fail(element, "This <length> needs a string, a file or resources.");
  const resources = [
    ...(file === undefined ? [] : [{ path: file, name: file }]),
    ...resourcesIn(element, context),
  ];
  return resources.reduce((sum, resource) => sum + sizeOf(resource, context), 0);
}

function sizeOf(resource: Resource, { disk }: TaskContext): number {
  if ("text" in resource) return resource.text.length;
  const stats = disk.stat(resource.path);
  return stats?.isFile() ? stats.size : 0;
}

export function countOf(element: TaskElement, context: TaskContext): number {
  context.suspect(element.beyond("property refid count when", "*"));
  if (element.children.length + Number(element.has("refid")) !== 1)
    fail(element, "This <resourcecount> needs exactly one collection, inside or as its refid.");
  return resourcesIn(element, context).length;
}
