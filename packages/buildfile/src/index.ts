export type { BuildOptions, BuildResult, Guess, UnsetReference } from "./build-api.js";
export { evaluateBuildFile } from "./evaluate.js";
export type { Place, Uncertainty } from "./place.js";
export type { Task, TaskContext, TaskElement } from "./user-task.js";
