import { delimiter } from "node:path";
import { textOf } from "../api/reference.js";
import type { DataType, Resource, TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import { referred } from "./opaque.js";

/** A `<path>` or any element like it. It holds each file once. */
export function filePath(element: TaskElement): DataType {
  const own = element.keys.flatMap((key) =>
    key === "location"
      ? [element.path(key) as string]
      : key === "path"
        ? splitPath(element.need(key), element)
        : [],
  );
  return joined(element, true, own);
}

/** The resources of an element's children, after the paths in `own`. */
export function joined(element: TaskElement, isDistinct: boolean, own: string[] = []): DataType {
  let parts: DataType[] | undefined;
  function partsIn(context: TaskContext): DataType[] {
    parts ??= [
      ...(element.has("refid") ? [referred(element)] : []),
      ...element.children.map((it) => context.typeOf(it)),
    ];
    return parts;
  }

  function resources(context: TaskContext): Resource[] {
    context.suspect(element.beyond("location path refid cache", "*"));
    const all = [
      ...own.map((path) => ({ path, name: path })),
      ...partsIn(context).flatMap((part) => part.resources(context)),
    ];
    context.spend(0, all.length / 64);
    return isDistinct ? [...new Map(all.map((it) => [textOf(it), it])).values()] : all;
  }

  return {
    element,
    resources,
    text: (context) => resources(context).map(textOf).join(delimiter),
    roots: (context) => [...own, ...partsIn(context).flatMap((part) => part.roots(context))],
  };
}
