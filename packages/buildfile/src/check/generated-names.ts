import { namesAmong } from "../ant/vocabulary.js";
import { selectionOf, type Written, WrittenFiles } from "../ant/written-files.js";
import { type Uncertainty, uncertainty } from "../api/place.js";
import type { NamePattern, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** A skipped task, with what it may write. */
interface Writer {
  element: TaskElement;
  paths: Written[];
}

/** The start of a line, where a property file has its key. */
const KEY = /^[ \t]*([^\s#!=:][^\s=:]*)/gm;

/** The names under `prefix` that tasks may put into the property files which they are told to write. */
export function generatedNames(
  files: readonly string[],
  writers: readonly Writer[],
  prefix: string,
  context: TaskContext,
): (NamePattern & { cause: Uncertainty })[] {
  context.spend(0, (files.length * writers.length) / 64);
  return writers.flatMap(({ element, paths }) => {
    const cause = uncertainty(element, "is skipped");
    const told = new WrittenFiles();
    // That any program might add a file is too little to excuse a typo.
    for (const path of paths) if (!selectionOf(path).only) told.add(path, cause);
    if (!files.some((file) => told.changed(file, { isMissing: false }))) return [];
    const keys = keysWrittenBy(element, context);
    return (keys ? namesAmong(keys, prefix) : [{ prefix }]).map((names) => ({ ...names, cause }));
  });
}

/** The keys that a task adds to a file, if they can be told. */
function keysWrittenBy(task: TaskElement, context: TaskContext): string[] | undefined {
  // The entries of a <propertyfile> are among the known names.
  if (/^(delete|touch|truncate|propertyfile)$/.test(task.kind)) return [];
  const text = textWrittenBy(task, context);
  if (text === undefined) return undefined;
  const keys = Array.from(text.matchAll(KEY), ([, key = ""]) => key);
  return keys.some((key) => /[$@<]/.test(key)) ? undefined : keys;
}

function textWrittenBy(task: TaskElement, { disk }: TaskContext): string | undefined {
  if (task.kind === "echo") return (task.get("message") ?? "") + task.text;
  const isCopy = /^(copy|move)$/.test(task.kind) && task.children.every(({ kind }) => kind === "filterset");
  const source = isCopy ? task.path("file") : undefined;
  return source && disk.stat(source)?.isFile() ? Buffer.from(disk.readBytes(source)).toString() : undefined;
}
