import { countOf, lengthOf } from "../ant/measures.js";
import type { Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

function measuring(name: string, measure: (element: TaskElement, context: TaskContext) => number): Task {
  return builtIn(name, async (element, context) => {
    // Without a property it only logs.
    if (!element.has("property")) return;
    context.assign(element, "property", String(await context.helper.settle(() => measure(element, context))));
  });
}

export const length = measuring("length", lengthOf);
export const resourcecount = measuring("resourcecount", countOf);
