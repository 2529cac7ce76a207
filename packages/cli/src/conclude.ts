import type { BuildResult } from "@propertyhelper/buildfile";
import type { Finding } from "./findings.js";
import { pitfalls } from "./pitfalls.js";
import { reportFindings } from "./report-findings.js";
import { uncertainValues } from "./uncertainty.js";
import { judge } from "./verdict.js";
import type { Workspace } from "./workspace.js";

/** What a command's answer rests on. */
export interface Basis {
  /** Every property, and not just those that it asked for. */
  isEverything?: boolean;
  /** What is uncertain about a build, besides the properties asked for. */
  doubtsOf?: (build: BuildResult) => Finding[];
}

/** Reports what bears on a command's answer, and tells whether the command may give it. */
export async function conclude(
  workspace: Workspace,
  { isEverything, doubtsOf }: Basis = {},
): Promise<boolean> {
  const { build, collector, strictness } = workspace;
  const reached = collector.usage.reached();
  const asked = [...collector.usage.asked.keys()];
  const findings = [
    build ? [...(await uncertainValues(build, asked)), ...(doubtsOf?.(build) ?? [])] : [],
    collector.findings,
    pitfalls(workspace, reached),
  ].flat();
  const judged = judge(findings, strictness, isEverything ? "all" : reached);
  await reportFindings(judged, workspace);
  return !judged.some(({ fails }) => fails);
}
