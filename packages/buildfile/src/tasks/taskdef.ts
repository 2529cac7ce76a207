import { uncertainty } from "../api/place.js";
import type { Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { ANT_NAMESPACE } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { skipUnknown } from "./skip.js";

/** No class is loaded. A definition brings in a task that we were given for it, or makes its name one to skip. */
export const definers = ["taskdef", "typedef", "scriptdef"].map((name) => builtIn(name, define, "nothing"));

async function define({ written }: TaskElement, context: TaskContext): Promise<void> {
  // The class path may well be uncertain, and says nothing about what is defined.
  const element = (await context.fork().expand(written, { skipped: true, quiet: true })) as TaskElement;
  const [name, uri] = [element.get("name"), element.get("uri")];
  const namespace = uri === ANT_NAMESPACE ? undefined : uri;
  const antlib =
    uri?.startsWith("antlib:") && name === undefined
      ? `${uri.slice(7).replaceAll(".", "/")}/antlib.xml`
      : undefined;
  const resource = element.get("resource")?.replace(/^\//, "") ?? antlib;
  const given = context.givenTasks.filter(({ definedBy }) =>
    name === undefined
      ? definedBy?.resources.includes(resource ?? "")
      : definedBy && definedBy.classname === element.get("classname"),
  );
  for (const task of given) context.define(renamed(task, name ?? task.name, namespace));
  if (given.length) return;

  context.listAsSkipped();
  const names = name === undefined ? await namesInFile(element, context) : [name];
  for (const defined of names) {
    const current = context.taskFor({ name: defined, namespace: namespace ?? "" });
    // The user's own task is there to stand in for the Java one.
    if (current && !current.pure) continue;
    const run: Task["run"] = (call, caller) =>
      skipUnknown(call.written, caller, uncertainty(call, "is defined in Java, and is skipped"));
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

/** The names that a `<taskdef file>` defines, as a list of properties or as an antlib. */
async function namesInFile(element: TaskElement, { disk }: TaskContext): Promise<string[]> {
  const path = element.path("file");
  if (path === undefined || !disk.stat(path)?.isFile()) return [];
  if (!path.endsWith(".xml")) return (await disk.readSettings(path)).map(({ name }) => name);
  const definitions = Buffer.from(disk.readBytes(path))
    .toString()
    .matchAll(/<(?:task|type|macro|preset|script)def\b[^>]*?\sname\s*=\s*["']([^"']+)/g);
  return Array.from(definitions, ([, name]) => name as string);
}
