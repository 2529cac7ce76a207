import { Reference } from "../api/reference.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

/** Makes an element a reference, if it has an `id`. */
export function register(element: TaskElement, context: TaskContext): void {
  const id = element.get("id");
  if (id !== undefined) context.helper.addReference(id, new Reference(context.typeOf(element), context));
}

export const dataTypes = ["dirset", "filelist", "fileset", "path", "patternset", "url"].map((name) =>
  builtIn(name, register),
);
