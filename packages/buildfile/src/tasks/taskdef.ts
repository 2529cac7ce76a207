import { definitionFilesOf, isAntlib, resourceOf } from "../ant/definition-files.js";
import { uncertainty } from "../api/place.js";
import type { Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { ANT_NAMESPACE } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { skipUnknown } from "./skip.js";

/**
 * No class is loaded. A definition brings in a task that we were given for it, or the macros of a local antlib.
 * Otherwise it makes its name one to skip.
 */
export const definers = ["taskdef", "typedef", "scriptdef"].map((name) => builtIn(name, define, "nothing"));

async function define({ written }: TaskElement, context: TaskContext): Promise<void> {
  // The class path may well be uncertain, and says nothing about what is defined.
  const element = (await context.fork().expand(written, { skipped: true, quiet: true })) as TaskElement;
  const [name, uri] = [element.get("name"), element.get("uri")];
  const namespace = uri === ANT_NAMESPACE ? undefined : uri;
  const resource = resourceOf(element);
  const given = context.givenTasks.filter(({ definedBy }) =>
    name === undefined
      ? definedBy?.resources.includes(resource ?? "")
      : definedBy && definedBy.classname === element.get("classname"),
  );
  for (const task of given) context.define(renamed(task, name ?? task.name, namespace));
  if (given.length) return;

  const files = name === undefined ? definitionFilesOf(element, context) : [];
  const antlibs = files.filter((path) => isAntlib(path, element));
  for (const path of antlibs) {
    context.disk.stat(path);
    for (const attribute of ["file", "resource", "uri"]) context.suspect(element.doubtOf(attribute)?.cause);
    // As with an import, a real build may find other macros there.
    if (context.ownDoubt) context.mightSet({ prefix: "" }, context.ownDoubt);
    await context.importFile(path, { mode: "antlib", namespace });
  }
  if (antlibs.length) return;

  context.listAsSkipped();
  const names = name === undefined ? [] : [name];
  for (const path of files) names.push(...(await context.disk.readSettings(path)).map((it) => it.name));
  for (const defined of names) {
    const current = context.taskFor({ name: defined, namespace: namespace ?? "" });
    // The user's own task is there to stand in for the Java one.
    if (current && !current.pure) continue;
    const run: Task["run"] = (call, caller) =>
      element.kind === "scriptdef"
        ? skipUnknown(call.written, caller, uncertainty(call, "runs a script, and is skipped"), element)
        : skipUnknown(call.written, caller, uncertainty(call, "is defined in Java, and is skipped"));
    if (current || element.kind !== "typedef")
      context.define({ ...builtIn(defined, run, "nothing"), namespace });
  }
}

/** The task under another name. It still sees its own, which tells what it does. */
function renamed(task: Task, name: string, namespace: string | undefined): Task {
  if (name === task.name) return { ...task, namespace };
  return {
    ...builtIn(
      name,
      ({ written }, context) => context.runWith(task, { ...written, name: task.name }),
      "nothing",
    ),
    namespace,
  };
}
