import { dirname, relative } from "node:path";
import { claimsIn, filesOf, type PlacedClaim, prepare } from "../find/claims.js";
import { globTest } from "../find/configured.js";
import { list } from "../find/walk.js";
import { failureOf, type QuotedProblem } from "../problem.js";
import { isInside } from "../reader.js";
import { type Declaration, declarationsIn } from "./examples.js";
import { loadRepaired } from "./repair.js";
import { type Run, type RunContext, runClaim } from "./run.js";

/** All of a project that could be loaded, and why the rest could not. */
export interface Loaded {
  runs: Run[];
  declarations: Declaration[];
  failures: QuotedProblem[];
  /** Whether another project checks a file that this one reads, as a mode reads the `.env` beside a Compose file. */
  isBorrowed(file: string): boolean;
}

/** Loads each claim of a project. One that fails stops no other. */
export async function loadProject(context: RunContext): Promise<Loaded> {
  const { project, reader, newSecrets } = context;
  const failures: QuotedProblem[] = [];
  function fail(error: unknown, secrets = newSecrets()): [] {
    failures.push(failureOf(error, secrets));
    return [];
  }

  const claims: PlacedClaim[] = await claimsOf(context, failures).catch((error) => fail(error));
  const runs: Run[] = [];
  for (const claim of claims) {
    const secrets = newSecrets();
    const run = await runClaim(claim, context, secrets).catch((error) => {
      fail(error, secrets);
      return loadRepaired(error, reader, () => runClaim(claim, context, newSecrets()));
    });
    if (run) runs.push(run);
  }
  const declarations: Declaration[][] = [];
  for (const file of new Set(claims.flatMap(({ examples = [] }) => examples)))
    declarations.push(await declarationsIn(file, reader).catch((error) => fail(error)));
  for (const file of reader.refused) {
    const message = `${relative(project.root, file)} leads out of the folder, and is read only if you trust the folder.`;
    failures.push({ level: "warning", code: "UNTRUSTED", message });
  }
  const own = new Set(project.files);
  const borrowed = [...new Set(claims.flatMap(filesOf))].filter((path) => !own.has(path));
  const isBorrowed = (file: string): boolean => borrowed.some((path) => isInside(file, path));
  return { runs, declarations: declarations.flat(), failures, isBorrowed };
}

/** All the ways in which a project's files are used. Its syntax is asked anew, as unsaved text may add a profile. */
async function claimsOf({ project, reader }: RunContext, failures: QuotedProblem[]): Promise<PlacedClaim[]> {
  const prepared = await prepare(project, reader);
  const own = new Set(project.files);
  const claims: PlacedClaim[] = [];
  for (const folder of new Set(project.files.map(dirname))) {
    const found = await claimsIn(list(folder), prepared.syntax, reader);
    // A template that is not the project's own is excluded, or another project's.
    for (const claim of found.filter((it) => filesOf(it).some((file) => own.has(file))))
      claims.push({ ...claim, templates: claim.templates?.filter((file) => own.has(file)) });
  }
  const { config: file } = project;
  if (!file || !own.has(file)) return claims;

  const { templates = [] } = prepared.config;
  // A search below the config has not seen all of its templates.
  for (const glob of isInside(file, project.root) ? templates : []) {
    if (glob.startsWith("!") || project.files.some(globTest(prepared, [glob]))) continue;
    const message = `No file fits "${glob}" of templates, outside the folders that are passed over; correct it, or remove it.`;
    failures.push({ level: "warning", code: "CONFIG", message, file });
  }
  return [
    { home: project.folder, templates: project.files.filter(globTest(prepared, templates)) },
    ...claims,
  ];
}
