import type { Task } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** A task of Ant's own. All of them act through their context alone. */
export const builtIn = (name: string, run: Task["run"], expands?: Task["expands"]): Task => ({
  name,
  run,
  expands,
  pure: true,
});

/** An attribute as a prefix, which ends in a dot. */
export const prefixOf = (element: TaskElement, attribute = "prefix"): string =>
  element.get(attribute)?.replace(/\.?$/, ".") ?? "";

/** The part of that prefix which is certain. */
export const certainPrefixOf = (element: TaskElement, attribute = "prefix"): string =>
  element.doubtOf(attribute)?.prefix ?? prefixOf(element, attribute);
