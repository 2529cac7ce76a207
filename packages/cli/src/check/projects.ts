import { findConfig } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import { type OpenProject, STDIN, searchProjects } from "@propertyhelper/project";
import type { Call } from "../call/arguments.js";
import { loadOptionsOf, timeoutOf } from "../call/load-options.js";
import { projectsOf } from "../call/workspace.js";
import type { Progress } from "./progress.js";

/** The options that choose sources or a syntax, which each project of a folder has of its own. */
const FOR_FILES = [
  "propertyfile",
  "buildfile",
  "syntax",
  "use",
  "only",
  "profile",
  "config",
  "entity-root",
] as const;

const NOTHING_FOUND =
  "There is nothing to check in this folder. The search is for Compose files, .env files, Spring's application files, Ant's build.xml and propertyhelper configs, outside node_modules and what a .gitignore lists. For other templates, name them, or list them under \"templates\" in a config.";

/** The projects in folders. Only the working folder's config runs code unasked. */
export async function foundProjects(
  folders: readonly string[],
  call: Call,
  progress: Progress,
): Promise<OpenProject[]> {
  const { options, onProblem } = call;
  const misplaced = FOR_FILES.find((name) => options[name] !== undefined);
  if (misplaced) {
    const reason = `This is a folder, not a file, and each project in it has its own syntax and sources; leave out --${misplaced}, or name the templates.`;
    throw new PropertyError("IO", reason, { file: folders[0] });
  }
  const own = findConfig(process.cwd());
  const projects = new Map<string, OpenProject>();
  for (const folder of folders) {
    let searched = 0;
    const found = await searchProjects(folder, {
      trusted: true,
      mayRun: (config) => Boolean(options.trust) || config === own,
      defined: loadOptionsOf(call).settings,
      ignoresConfigs: options["no-config"],
      timeout: timeoutOf(call),
      onProblem,
      onFolder: () => progress.show(`Searching folder ${++searched}...`),
    });
    if (!found.length) onProblem({ level: "warning", code: "USAGE", message: NOTHING_FOUND, file: folder });
    for (const project of found) projects.set(project.files.join("\0"), project);
  }
  return [...projects.values()];
}

/** The projects of the files and the sources that a call names. With none at all, that is standard input. */
export async function namedProjects(files: readonly string[], call: Call): Promise<OpenProject[]> {
  const named = await projectsOf(call);
  const hasInput = files.length || named.namesSources || named.hasConfig || named.hasDefaultFiles;
  return named.ofChecked(hasInput ? files : [STDIN]);
}
