export { type Analysis, type AnalyzeOptions, analyze } from "./analysis/analyze.js";
export type { Use } from "./analysis/uses.js";
export { type FindOptions, findProjects } from "./find/find-projects.js";
export type { Problem, Stretch } from "./problem.js";
export type { Access, Project } from "./project.js";

// The command is built from the rest. It is no public API, and the two packages have one version.

/** @internal */
export * from "./internal.js";
