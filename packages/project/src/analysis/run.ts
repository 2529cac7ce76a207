import type { Slip } from "@propertyhelper/buildfile";
import { type Explainer, explainer } from "@propertyhelper/explain";
import type { SecretTracker } from "@propertyhelper/secrets";
import type { PlacedClaim } from "../find/claims.js";
import type { OpenProject } from "../open-project.js";
import { failureOf, type Problem } from "../problem.js";
import type { EscapeName } from "../templates/escape.js";
import { fillTemplate } from "../templates/fill.js";
import { Filling } from "../templates/filling.js";
import { otherSyntaxIn } from "../templates/other-syntax.js";
import { readTemplate } from "../templates/template-file.js";
import { type Job, openWorkspace, type Workspace } from "../workspace/workspace.js";
import { HiddenNames } from "./hidden-names.js";

/** One of a project's claims, loaded and filled. What is wrong with its placeholders is in the workspace's collector. */
export interface Run {
  workspace: Workspace;
  explainer: Explainer;
  hiddenNames: HiddenNames;
  templates: Filling[];
  slips: Slip[];
  /** The warnings of its readers, and the templates that cannot be read. */
  problems: Problem[];
  /** Whether a template has a placeholder of any syntax. */
  hasPlaceholders: boolean;
}

/** What the runs of one analysis share. */
export interface RunOptions
  extends Pick<Job, "loading" | "adapt" | "strict" | "timeout" | "targets" | "entityRoot" | "onEnd"> {
  escape?: EscapeName;
}

/** Loads what a claim names, and fills its templates. */
export async function runClaim(
  project: OpenProject,
  claim: PlacedClaim,
  options: RunOptions,
  secrets: SecretTracker,
): Promise<Run> {
  const problems: Problem[] = [];
  const listener = explainer();
  const onProblem = (problem: Problem): void => void problems.push(problem);
  const workspace = await openWorkspace(project, claim, {
    ...options,
    isCheck: true,
    listener,
    secrets,
    onProblem,
  });
  const { collector } = workspace;
  const run: Run = {
    workspace,
    explainer: listener,
    hiddenNames: new HiddenNames(workspace.hidden),
    templates: [],
    slips: [],
    problems,
    hasPlaceholders: false,
  };

  for (const path of claim.templates ?? []) {
    try {
      const filling = new Filling(await readTemplate(path, workspace), workspace);
      const [lookups, problemCount] = [collector.usage.lookups, collector.drafts.length];
      run.templates.push(filling);
      await fillTemplate(filling, options);
      // A template that has asked for a property need not be read again to know that it has a placeholder.
      const isFilled =
        collector.usage.lookups > lookups ||
        collector.drafts.slice(problemCount).some(({ level }) => level === "error");
      const other = isFilled ? undefined : await otherSyntaxIn(filling);
      if (other) collector.drafts.push(other);
      run.hasPlaceholders ||= isFilled || other !== undefined;
    } catch (error) {
      problems.push({ file: path, ...failureOf(error, secrets) });
    }
  }
  run.slips = (await workspace.build?.check()) ?? [];
  return run;
}
