export type { BuildOptions, BuildResult, Guess, Slip, UnsetReference } from "./api/build.js";
export type { Place, Uncertainty } from "./api/place.js";
export type {
  AntlibOptions,
  ChildBuild,
  DataType,
  Disk,
  ExpandElementOptions,
  FileSelection,
  FileStats,
  Force,
  ForkOptions,
  ImportOptions,
  MacroValue,
  NamePattern,
  Parameter,
  PathPattern,
  Resource,
  Task,
  TaskContext,
} from "./api/task.js";
export type { TaskElement } from "./api/task-element.js";
export type { TextDoubt, WrittenElement } from "./api/written-element.js";
export { evaluateBuildFile } from "./evaluate.js";
