import { filesOf, type PlacedClaim } from "../find/claims.js";
import { showPath } from "../findings/wording.js";
import { failureOf, type QuotedProblem } from "../problem.js";
import { type Declaration, declarationsIn } from "./examples.js";
import { loadRepaired } from "./repair.js";
import { claimsOf, type Run, type RunContext, runClaim } from "./run.js";

/** All of a project that could be loaded, and why the rest could not. */
export interface Loaded {
  runs: Run[];
  declarations: Declaration[];
  failures: QuotedProblem[];
  /** The files that it reads and that another project checks, as a mode does the `.env` beside a Compose file. */
  borrowed: ReadonlySet<string>;
}

/** Loads each claim of a project. One that fails stops no other. */
export async function loadProject(context: RunContext): Promise<Loaded> {
  const { project, reader, newSecrets } = context;
  const failures: QuotedProblem[] = [];
  function fail(error: unknown, secrets = newSecrets()): [] {
    failures.push(failureOf(error, secrets));
    return [];
  }

  const claims: PlacedClaim[] = await claimsOf(context).catch((error) => fail(error));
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
    const message = `${showPath(file)} lies outside the folder, and is read only if you trust the folder.`;
    failures.push({ level: "warning", code: "UNTRUSTED", message });
  }
  const own = new Set(project.files);
  const borrowed = new Set(claims.flatMap(filesOf).filter((file) => !own.has(file)));
  return { runs, declarations: declarations.flat(), failures, borrowed };
}
