import type { BuildResult } from "@propertyhelper/buildfile";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";
import { uncertainValues } from "./builds.js";
import { caveats } from "./caveats.js";
import { describe } from "./describe.js";
import type { Draft } from "./draft.js";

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
  return describe(isEverything ? drafts : drafts.filter(bears), workspace);
}
