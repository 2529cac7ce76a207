import type { BuildResult } from "@propertyhelper/buildfile";
import type { QuotedProblem } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";
import { describe } from "./describe.js";
import type { Finding } from "./findings.js";
import { pitfalls, reservedNames } from "./pitfalls.js";
import { uncertainValues } from "./uncertainty.js";
import { judge } from "./verdict.js";

/** What a command's answer rests on. */
export interface Basis {
  /** Every property, and not just those that it asked for. */
  isEverything?: boolean;
  /** What is uncertain about a build, besides the properties asked for. */
  doubtsOf?: (build: BuildResult) => Finding[];
}

/** The problems that bear on a command's answer. With an error among them, it may not be given. */
export async function conclude(
  workspace: Workspace,
  { isEverything, doubtsOf }: Basis = {},
): Promise<QuotedProblem[]> {
  const { build, collector, strictness } = workspace;
  const reached = collector.usage.reached();
  const asked = [...collector.usage.asked.keys()];
  const findings = [
    build ? [...(await uncertainValues(build, asked)), ...(doubtsOf?.(build) ?? [])] : [],
    collector.findings,
    pitfalls(workspace, reached),
  ].flat();
  return describe(judge(findings, strictness, isEverything ? "all" : reached), workspace);
}

/** A check asks for no property. This asks for those that a file sets in vain, so that its loss is seen. */
export async function askForReservedNames({ helper, settings, settle }: Workspace): Promise<void> {
  const reserved = reservedNames(helper);
  for (const { name } of settings) if (reserved.has(name)) await settle(() => helper.getProperty(name));
}
