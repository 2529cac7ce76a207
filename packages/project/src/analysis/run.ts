import { dirname } from "node:path";
import type { Slip } from "@propertyhelper/buildfile";
import { type Explainer, explainer } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import type { SecretTracker } from "@propertyhelper/secrets";
import { claimsIn, filesOf, type PlacedClaim, prepare } from "../find/claims.js";
import { templateTest } from "../find/configured.js";
import { list } from "../find/walk.js";
import { failureOf, type QuotedProblem } from "../problem.js";
import type { Project } from "../project.js";
import type { Reader } from "../reader.js";
import { asTheToolSees, checkTemplate } from "../templates/check-template.js";
import { readTemplate, type TemplateFile } from "../templates/template-file.js";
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

/** All the ways in which a project's files are used. Its syntax is asked anew, as unsaved text may add a profile. */
export async function claimsOf({ project, reader }: RunContext): Promise<PlacedClaim[]> {
  const prepared = await prepare(project, reader);
  const own = new Set(project.files);
  const claims: PlacedClaim[] = [];
  for (const folder of new Set(project.files.map(dirname))) {
    const found = await claimsIn(list(folder), prepared.syntax, reader);
    claims.push(...found.filter((claim) => filesOf(claim).some((file) => own.has(file))));
  }
  if (!project.config || !own.has(project.config)) return claims;
  return [{ home: project.folder, templates: project.files.filter(templateTest(prepared)) }, ...claims];
}

/** Loads what a claim names, and fills its templates. */
export async function runClaim(
  claim: PlacedClaim,
  context: RunContext,
  secrets: SecretTracker,
): Promise<Run> {
  const { project, reader, offline, settings, encoding, strict, timeout, onEnd } = context;
  const { analysis, bundled } = reader.loading;
  const problems: QuotedProblem[] = [];
  const listener = explainer();
  const workspace = await openWorkspace({
    loading: {
      ...(project.config ? { path: project.config } : { path: false, syntax: project.syntax }),
      cwd: claim.files ? project.root : dirname(project.config ?? claim.home),
      files: claim.folder ? [claim.folder] : claim.files,
      profiles: claim.profiles,
      settings,
      encoding,
      bundled,
      analysis: { ...analysis, adapt: offline?.adapt },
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
      const template = await asTheToolSees(await readTemplate(path, workspace), workspace);
      templates.push(template);
      await checkTemplate(template, workspace);
    } catch (error) {
      problems.push({ file: path, ...failureOf(error, secrets) });
    }
  }
  const slips = (await workspace.build?.check()) ?? [];
  return { claim, workspace, explainer: listener, templates, slips, problems };
}
