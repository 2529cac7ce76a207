// The command is built from the rest. It is no public API, and the two packages have one version.
/** @internal */
export { type Analysis, type AnalyzeOptions, analyze, analyzeQuoted } from "./analysis/analyze.js";
export type { Use } from "./analysis/uses.js";
export { type FindOptions, findProjects } from "./find/find-projects.js";
/** @internal */
export { isEnvFile, unsetProblem } from "./findings/advice.js";
/** @internal */
export { askForReservedNames, type Basis, conclude } from "./findings/conclude.js";
/** @internal */
export { extraEnvFiles, namesGivenIn } from "./findings/pitfalls.js";
/** @internal */
export { findingsOfSlips } from "./findings/slips.js";
/** @internal */
export { guesses, openEnds } from "./findings/uncertainty.js";
/** @internal */
export { unreadFileAdvice, unreadFiles } from "./findings/unread-files.js";
/** @internal */
export { showPath } from "./findings/wording.js";
export type { Problem, Stretch } from "./problem.js";
/** @internal */
export { inOrder, problemOf, type QuotedProblem, unquoted } from "./problem.js";
export type { Access, Project } from "./project.js";
/** @internal */
export { asTheToolSees, checkTemplate } from "./templates/check-template.js";
/** @internal */
export { hasPlaceholder } from "./templates/other-syntax.js";
/** @internal */
export { type Escape, expandTemplate } from "./templates/template.js";
/** @internal */
export { readTemplate, STDIN, type TemplateFile, wholeText } from "./templates/template-file.js";
/** @internal */
export { bundledPackages } from "./workspace/bundled.js";
/** @internal */
export { openWorkspace, type Workspace, type WorkspaceOptions } from "./workspace/workspace.js";
