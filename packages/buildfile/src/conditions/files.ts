import { basename, join } from "node:path";
import { ancestry } from "../ant/ancestry.js";
import { resourcesIn } from "../ant/measures.js";
import { fail } from "../api/place.js";
import { textOf } from "../api/reference.js";
import type { Resource, TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import { undecidable, type Verdict } from "./verdict.js";

export function available(element: TaskElement, context: TaskContext): Verdict {
  const needsJava = element.get("classname") || element.has("resource");
  if ((!needsJava || element.has("file")) && !hasFile(element, context)) return false;
  return needsJava
    ? undecidable(element)
    : (element.beyond("property value file type filepath searchparents", "filepath") ?? true);
}

function hasFile(element: TaskElement, context: TaskContext): boolean {
  const name = element.need("file");
  const type = element.get("type")?.toLowerCase();

  function exists(path: string): boolean {
    const stats = context.disk.stat(path);
    return Boolean(type === "dir" ? stats?.isDirectory() : type === "file" ? stats?.isFile() : stats);
  }

  if (!element.has("filepath") && !element.all("filepath").length) return exists(element.resolve(name));
  const folders = [
    ...splitPath(element.get("filepath") ?? "", element),
    ...resourcesIn(element, context, element.all("filepath")).map(textOf),
  ];
  return folders.some((folder) => {
    if ((name === folder || name === basename(folder)) && context.disk.stat(folder)) return exists(folder);
    const places = element.flag("searchparents") ? ancestry(folder).reverse() : [folder];
    return places.some((place) => exists(join(place, name)));
  });
}

const isThere = (resource: Resource, { disk }: TaskContext): boolean =>
  "text" in resource || disk.stat(resource.path) !== undefined;

export function resourceexists(element: TaskElement, context: TaskContext): Verdict {
  if (element.children.length !== 1)
    fail(element, "This <resourceexists> needs exactly one resource inside.");
  const [resource] = resourcesIn(element, context);
  return resource ? isThere(resource, context) : undecidable(element);
}

export function resourcecontains(element: TaskElement, context: TaskContext): Verdict {
  const beyond = element.beyond("resource refid substring casesensitive");
  const path = element.path("resource");
  const [resource] = path === undefined ? resourcesIn(element, context) : [{ path, name: path }];
  if (beyond || !resource) return beyond ?? undecidable(element);
  const fold = (text: string): string => (element.flag("casesensitive", true) ? text : text.toLowerCase());
  const wanted = fold(element.need("substring"));
  return !wanted || (isThere(resource, context) && fold(context.disk.readText(resource)).includes(wanted));
}

export function filesmatch(element: TaskElement, { disk }: TaskContext): Verdict {
  const paths = ["file1", "file2"].map((attribute) => element.resolve(element.need(attribute)));
  const [first, second] = paths.map((path) => disk.stat(path));
  if (!first || !second) return !first && !second;
  if (first.isDirectory() || second.isDirectory()) return false;
  const [one, other] = paths.map((path) => Buffer.from(disk.readBytes(path)).toString("latin1")) as [
    string,
    string,
  ];
  const lines = (text: string): string => text.replace(/\r\n?/g, "\n").replace(/([^\n])$/, "$1\n");
  return (
    element.beyond("file1 file2 textfile") ??
    (element.flag("textfile") ? lines(one) === lines(other) : one === other)
  );
}
