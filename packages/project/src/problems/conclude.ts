import type { BuildResult } from "@propertyhelper/buildfile";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";
import { uncertainValues } from "./builds.js";
import { caveats } from "./caveats.js";
import type { Draft } from "./draft.js";
import { withStop } from "./wording.js";

/** What a command's answer rests on. */
export interface Basis {
  /** Every property, and not just those that it asked for. */
  isEverything?: boolean;
  /** What is uncertain about a build, besides the properties asked for. */
  problemsOf?: (build: BuildResult) => Draft[];
}

/** The problems that bear on a command's answer. With an error among them, it may not be given. */
export async function conclude(
  workspace: Workspace,
  { isEverything, problemsOf }: Basis = {},
): Promise<Problem[]> {
  const { build, collector } = workspace;
  const reached = collector.usage.reached();
  const asked = [...collector.usage.asked.keys()];
  const drafts = [
    build ? [...(await uncertainValues(build, asked)), ...(problemsOf?.(build) ?? [])] : [],
    collector.drafts,
    caveats(workspace, reached),
  ].flat();

  function bears({ level, error, template, owner }: Draft): boolean {
    const isLocal = error.code === "UNSET" || (level !== "error" && owner !== undefined);
    return !isLocal || template !== undefined || (owner !== undefined && reached.has(owner));
  }
  const bearing = isEverything ? drafts : drafts.filter(bears);
  // Most commands have no problem, and start sooner without the code that words one.
  return bearing.length ? (await import("./describe.js")).describe(bearing, workspace) : [];
}

/** The problem that the property which the user asked for is unset. */
export async function unsetProblem(name: string, workspace: Workspace): Promise<Problem> {
  const { adviser } = await import("./advice.js");
  const message = withStop(`"${workspace.secrets.maskText(name)}" is unset${adviser(workspace)(name)}`);
  return { level: "error", code: "UNSET", message };
}
