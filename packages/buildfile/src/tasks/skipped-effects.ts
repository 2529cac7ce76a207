import { TaskFiles } from "../ant/task-files.js";
import { writesOf } from "../ant/task-writes.js";
import * as known from "../ant/vocabulary.js";
import type { Uncertainty } from "../api/place.js";
import type { Force, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** Marks the properties that a task's attributes name, and counts them. */
export function markOutputs(
  task: TaskElement,
  context: TaskContext,
  cause: Uncertainty,
  isAntTask: boolean,
): number {
  const marker = context.fork({ doubt: cause });
  const isKnown = isAntTask || known.CONTRIB_TASKS.has(task.kind);
  const overrides = !isAntTask && (known.OVERRIDERS.has(task.kind) || task.flag("override"));
  const force: Force = overrides ? "user" : isKnown ? "none" : "overwrite";

  function mark(element: TaskElement): number {
    const isRoot = element === task;
    // Inside a task, a plain `property` attribute reads one, as in <isset>.
    const isOutput = (key: string): boolean =>
      (known.OUTPUT.test(key) && (isRoot || key !== "property")) ||
      (isRoot && key === "name" && known.NAME_SETTERS.has(task.kind));
    const outputs = element.keys.filter(isOutput);
    for (const key of outputs) {
      marker.assign(element, key, undefined, force);
    }
    return element.children.reduce((count, child) => count + mark(child), outputs.length);
  }

  if (task.kind === "var" && task.has("file")) context.mightSet({ prefix: "" }, cause, "user");
  return mark(task);
}

/** Notes the paths that a task would have written. */
export function markFiles(
  task: TaskElement,
  context: TaskContext,
  cause: Uncertainty,
  isAntTask: boolean,
): void {
  const { disk } = context;
  const files = new TaskFiles(task, context, context.doubt !== undefined);
  for (const path of writesOf(task, files, isAntTask)) disk.mightWrite(path, cause);
  for (const folder of isAntTask && task.kind === "mkdir" ? files.named("dir") : []) {
    if (typeof folder !== "string" || !disk.stat(folder)) disk.mightWrite(folder, cause, true);
  }
}

/** The effects that no attribute names. */
export function markSpecial(task: TaskElement, context: TaskContext, cause: Uncertainty): void {
  if (task.kind === "augment") {
    const { helper } = context.fork({ doubt: cause });
    helper.addReference(task.need("id"), helper.getReference(task.need("id")));
  }
  if (task.kind === "buildnumber") context.mightSet("build.number", cause);
}
