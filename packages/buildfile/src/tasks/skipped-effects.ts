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

/** Notes the paths that a task would have written, those that it reaches through a `refid` included. */
export function markFiles(task: TaskElement, context: TaskContext, cause: Uncertainty): void {
  const isEditor = known.EDITORS.has(task.kind);

  function mark(element: TaskElement): void {
    const keys = element.keys.filter(
      (key) => known.DESTINATIONS.has(key) || (isEditor && (key === "file" || key === "dir")),
    );
    const roots = isEditor && element !== task ? rootsOf(element, context) : [];
    for (const path of [...keys.map((key) => element.path(key) as string), ...roots])
      context.disk.mightWrite(path, cause);
    const pattern = /^(output|error)mapper$/.test(element.kind) ? element.get("to") : undefined;
    if (pattern !== undefined)
      context.disk.mightWrite(element.resolve(pattern.replace(/[^\\/]*(\*|\\\d).*/s, "")), cause);
    element.children.forEach(mark);
  }

  mark(task);
}

function rootsOf(element: TaskElement, context: TaskContext): string[] {
  try {
    return context.typeOf(element).roots(context.fork());
  } catch (error) {
    if (context.isFailure(error)) return [];
    throw error;
  }
}

/** The effects that no attribute names. */
export function markSpecial(task: TaskElement, context: TaskContext, cause: Uncertainty): void {
  const { disk } = context;
  const folder = task.kind === "mkdir" && task.path("dir");
  if (folder && !disk.stat(folder)) disk.mightWrite(folder, cause, true);
  if (task.kind === "augment") {
    const { helper } = context.fork({ doubt: cause });
    helper.addReference(task.need("id"), helper.getReference(task.need("id")));
  }
  if (task.kind === "buildnumber") {
    context.mightSet("build.number", cause);
    disk.mightWrite(task.resolve(task.get("file") ?? "build.number"), cause);
  }
}
