import { join } from "node:path";
import type { TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import { rootsOf } from "./task-files.js";

/** The resource that a `<taskdef>` or `<typedef>` names, or that its `antlib:` URI stands for. */
export function resourceOf(element: TaskElement): string | undefined {
  const uri = element.get("uri");
  const isImplied = uri?.startsWith("antlib:") && !element.has("name") && !element.has("file");
  const implied = isImplied ? `${uri?.slice("antlib:".length).replaceAll(".", "/")}/antlib.xml` : undefined;
  return element.get("resource")?.replace(/^\//, "") ?? implied;
}

/** The local files that it reads: its `file`, or its resource in each folder of its class path. */
export function definitionFilesOf(element: TaskElement, context: TaskContext): string[] {
  const file = element.path("file");
  if (file !== undefined) return context.disk.stat(file)?.isFile() ? [file] : [];
  const resource = resourceOf(element);
  if (resource === undefined) return [];
  const hasReference =
    element.has("classpathref") && context.fork().helper.getReference(element.need("classpathref"));
  const referred = hasReference ? context.referenced(element, "classpathref").element : undefined;
  const paths = [...element.all("classpath"), ...(referred ? [referred] : [])];
  return [
    ...splitPath(element.get("classpath") ?? "", element),
    ...paths.flatMap((it) => rootsOf(it, context)),
  ]
    .map((folder) => join(folder, resource))
    .filter((path) => context.fork().disk.stat(path)?.isFile());
}

/** Whether such a file is an antlib. Otherwise it lists names and classes as properties. */
export const isAntlib = (path: string, element: TaskElement): boolean =>
  element.get("format") === "xml" || /\.xml$/i.test(path);
