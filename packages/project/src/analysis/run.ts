import { dirname } from "node:path";
import type { Slip } from "@propertyhelper/buildfile";
import { type Explainer, explainer } from "@propertyhelper/explain";
import { parseDocuments } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { SecretTracker } from "@propertyhelper/secrets";
import type { PlacedClaim } from "../find/claims.js";
import { failureOf, type QuotedProblem } from "../problem.js";
import type { Project } from "../project.js";
import { isInside, type Reader } from "../reader.js";
import { asTheToolSees, checkTemplate } from "../templates/check-template.js";
import { placed, readTemplate, type TemplateFile, wholeText } from "../templates/template-file.js";
import { openWorkspace, type Workspace, type WorkspaceOptions } from "../workspace/workspace.js";
import type { Offline } from "./offline.js";

/** One of a project's claims, loaded and filled. Its findings are in the workspace's collector. */
export interface Run {
  claim: PlacedClaim;
  workspace: Workspace;
  explainer: Explainer;
  templates: TemplateFile[];
  slips: Slip[];
  /** The warnings of its readers, and the templates that cannot be read. */
  problems: QuotedProblem[];
}

/** What the runs of one analysis share. */
export interface RunContext extends Pick<WorkspaceOptions, "onEnd" | "timeout" | "strict"> {
  project: Project;
  reader: Reader;
  offline: Offline | undefined;
  settings?: readonly Setting[];
  encoding?: string;
  newSecrets(): SecretTracker;
}

/** Loads what a claim names, and fills its templates. */
export async function runClaim(
  claim: PlacedClaim,
  context: RunContext,
  secrets: SecretTracker,
): Promise<Run> {
  const { project, reader, offline, settings, encoding, strict, timeout, onEnd } = context;
  const { files, folder } = claim;
  const { analysis, bundled } = reader.loading;
  const problems: QuotedProblem[] = [];
  const listener = explainer();
  const workspace = await openWorkspace({
    loading: {
      ...(project.config ? { path: project.config } : { path: false, syntax: project.syntax }),
      cwd: claim.files ? project.root : dirname(project.config ?? claim.home),
      files: folder ? [folder, ...(files ?? []).filter((it) => !isInside(it, folder))] : files,
      profiles: claim.profiles,
      settings,
      encoding,
      bundled,
      // Without trust, no evaluator is loaded that could wait.
      analysis: { ...analysis, adapt: analysis?.adapt ?? offline?.adapt },
    },
    buildFile: claim.buildFile,
    entityRoot: project.root,
    mayRead: reader.mayRead,
    isCheck: true,
    listener,
    strict,
    timeout,
    secrets,
    onEnd,
    onProblem: (problem) => problem.level === "hint" || problems.push(problem),
  });

  const templates: TemplateFile[] = [];
  for (const path of claim.templates ?? []) {
    try {
      const written = await readTemplate(path, workspace);
      const fault = await faultOfFormat(written, claim, workspace);
      if (fault) problems.push(failureOf(fault, secrets));
      // In a text that is being typed, a half-typed line hides no other finding.
      if (fault && reader.unsavedTextOf(path) === undefined) continue;
      const template = await asTheToolSees(written, workspace);
      templates.push(template);
      await checkTemplate(template, workspace);
    } catch (error) {
      problems.push({ file: path, ...failureOf(error, secrets) });
    }
  }
  const slips = (await workspace.build?.check()) ?? [];
  return { claim, workspace, explainer: listener, templates, slips, problems };
}

/** Why a template cannot be parsed, if its tool parses it before it fills it. */
async function faultOfFormat(
  template: TemplateFile,
  { format }: PlacedClaim,
  { helper }: Workspace,
): Promise<unknown> {
  if (!format) return undefined;
  return parseDocuments(wholeText(template), { format, limits: helper.limits }).then(
    () => undefined,
    (error) => placed(error, template.file),
  );
}
