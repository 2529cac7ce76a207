import type { LoadOptions } from "@propertyhelper/config";
import * as project from "@propertyhelper/project";
import type { Call } from "./arguments.js";
import { loadOptionsOf, timeoutOf } from "./load-options.js";

/** What a command adds to its call. */
type Needs = Pick<project.Job, "targets" | "onEcho" | "listener" | "isSelective"> &
  Pick<LoadOptions, "environment">;

/** Loads the config and the delegates of a command line, from which its projects are made. */
export function projectsOf(call: Call): Promise<project.NamedProjects> {
  const onWarning: LoadOptions["onWarning"] = (it) =>
    call.onProblem(project.problemOf("warning", it, call.secrets));
  return project.NamedProjects.open({ ...loadOptionsOf(call), onWarning }, call.options.buildfile);
}

/** Loads a project with the command line's `-D` and files. */
export function open(
  call: Call,
  named: project.OpenProject,
  { environment, ...needs }: Needs = {},
): Promise<project.Workspace> {
  const { options, secrets, onEnd, onProblem } = call;
  return project.openWorkspace(named, named.claims[0] as project.OpenProject["claims"][0], {
    targets: options.target,
    ...needs,
    timeout: timeoutOf(call),
    loading: { ...loadOptionsOf(call), environment },
    entityRoot: options["entity-root"],
    strict: options.strict,
    secrets,
    onEnd,
    onProblem,
  });
}

/** Loads the values that `get`, `list` and `explain` speak of. */
export async function openValues(call: Call, needs?: Needs): Promise<project.Workspace> {
  return open(call, await (await projectsOf(call)).ofValues(), needs);
}

/** Reports what bears on a command's answer, and tells whether the command may give it. */
export async function conclude(
  call: Call,
  workspace: project.Workspace,
  basis?: project.Basis,
): Promise<boolean> {
  for (const problem of await project.conclude(workspace, basis)) call.onProblem(problem);
  return !call.hasFailed();
}
