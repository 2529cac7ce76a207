import { dirname, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { inOrder, type Project, type QuotedProblem, showPath } from "@propertyhelper/project";
import type { Call } from "../call/arguments.js";
import { loadOptionsOf, timeoutOf } from "../call/load-options.js";
import { Progress } from "./progress.js";

/** The options that choose sources or a syntax, which each project of a folder has of its own. */
const FOR_FILES = [
  "propertyfile",
  "buildfile",
  "syntax",
  "use",
  "only",
  "profile",
  "config",
  "no-config",
  "escape",
  "entity-root",
] as const;

const NOTHING_FOUND =
  "There is nothing to check in this folder. The search is for Compose files, .env files, Spring's application files, Ant's build.xml and propertyhelper configs, outside node_modules and what a .gitignore lists. For other templates, name them, or list them under \"templates\" in a config.";

/** How much a check of folders has read. */
export interface Extent {
  projects: number;
  files: number;
}

/** Checks each project in the folders, in its own syntax. */
export async function checkFolders(folders: readonly string[], call: Call): Promise<Extent> {
  const { options, onProblem } = call;
  const misplaced = FOR_FILES.find((name) => options[name] !== undefined);
  if (misplaced) {
    const reason = `This is a folder, not a file, and each project in it has its own syntax and sources; leave out --${misplaced}, or name the templates.`;
    throw new PropertyError("IO", reason, { file: folders[0] });
  }
  const { settings, encoding } = await loadOptionsOf(call);
  const how = {
    trusted: true,
    settings,
    encoding,
    timeout: timeoutOf(call),
    strict: options.strict,
    reveal: options.reveal,
  };
  const { analyzeQuoted, findProjects } = await import("@propertyhelper/project");
  const progress = new Progress();

  const projects = new Map<string, Project>();
  for (const folder of folders) {
    let searched = 0;
    const onFolder = (): void => progress.show(`Searching folder ${++searched}...`);
    const found = await findProjects(folder, { trusted: true, onProblem, onFolder }).finally(() =>
      progress.clear(),
    );
    const level = options.strict ? "error" : "warning";
    if (!found.length) onProblem({ level, code: "USAGE", message: NOTHING_FOUND, file: folder });
    for (const project of found) projects.set(project.files.join("\0"), project);
  }
  const files = new Set<string>();
  const problems: QuotedProblem[][] = [];
  for (const project of projects.values()) {
    progress.show(`Checking project ${problems.length + 1} of ${projects.size}...`);
    const analysis = await analyzeQuoted(project, how);
    for (const file of analysis.files) files.add(file);
    problems.push(analysis.problems);
  }
  progress.clear();
  for (const problem of inOrder(problems.flat())) onProblem(problem);
  return { projects: projects.size, files: files.size };
}

/** For templates that were checked as Ant's though another syntax claims one, the advice to check its folder. */
export async function adviceToCheckFolder(templates: readonly string[]): Promise<QuotedProblem | undefined> {
  const { findProjects } = await import("@propertyhelper/project");
  for (const file of templates) {
    const [project] = await findProjects(file).catch(() => []);
    if (!project || project.config) continue;
    const folder = showPath(resolve(file)).startsWith(resolve("/")) ? showPath(dirname(file)) : ".";
    const message = `Run "propertyhelper check ${folder}", which checks this file as a part of its ${project.syntax} project. Here it is taken as a template in Ant's syntax.`;
    return { level: "hint", code: "USAGE", message, file };
  }
  return undefined;
}
