import type { DataType } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { fileSet } from "./fileset.js";
import { opaque, referred } from "./opaque.js";
import { filePath, joined } from "./path.js";
import { patternSet } from "./patternset.js";
import { fileList, fileResource, stringResource, url } from "./resources.js";

const PATHS =
  "path pathelement filepath classpath sourcepath bootclasspath buildpath buildpathelement src targetfiles".split(
    " ",
  );

/** The types by the name of their element. */
const TYPES = new Map<string, (element: TaskElement) => DataType>(
  Object.entries({
    dirset: fileSet,
    file: fileResource,
    filelist: fileList,
    fileset: fileSet,
    patternset: patternSet,
    resources: (element: TaskElement) => joined(element, false),
    srcfiles: fileSet,
    srcresources: (element: TaskElement) => joined(element, true),
    string: stringResource,
    union: (element: TaskElement) => joined(element, true),
    url,
  }),
);

/** What an element stands for. */
export function typeOf(element: TaskElement): DataType {
  if (PATHS.includes(element.kind)) return filePath(element);
  if (element.has("refid")) return referred(element);
  return (TYPES.get(element.kind) ?? opaque)(element);
}
