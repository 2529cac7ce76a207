import type { LoadOptions } from "@propertyhelper/config";
import * as project from "@propertyhelper/project";
import type { Call } from "./arguments.js";
import { loadOptionsOf, timeoutOf } from "./load-options.js";

/** What a command adds to its call. */
type Needs = Pick<project.WorkspaceOptions, "targets" | "onEcho" | "listener" | "isCheck" | "isSelective"> &
  Pick<LoadOptions, "environment" | "defaultFiles">;

/** Loads the config, `-D`, the property files and the build file that a command line names. */
export async function open(
  call: Call,
  { environment, defaultFiles, ...needs }: Needs = {},
): Promise<project.Workspace> {
  const { options, secrets, onEnd, onProblem } = call;
  return project.openWorkspace({
    targets: options.target,
    ...needs,
    timeout: timeoutOf(call),
    loading: { ...(await loadOptionsOf(call)), environment, defaultFiles },
    buildFile: options.buildfile,
    entityRoot: options["entity-root"],
    strict: options.strict,
    secrets,
    onEnd,
    onProblem,
  });
}

/** Reports what bears on a command's answer, and tells whether the command may give it. */
export async function conclude(workspace: project.Workspace, basis?: project.Basis): Promise<boolean> {
  const problems = await project.conclude(workspace, basis);
  for (const problem of problems) workspace.onProblem(problem);
  return !problems.some(({ level }) => level === "error");
}
