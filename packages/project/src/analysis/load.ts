import { relative } from "node:path";
import { SecretTracker } from "@propertyhelper/secrets";
import { filesOf } from "../find/claims.js";
import { globFilter } from "../find/configured.js";
import type { OpenProject } from "../open-project.js";
import { failureOf, isWrongCall, type Problem } from "../problem.js";
import { isInside } from "../reader.js";
import { type Declaration, declarationsIn } from "./examples.js";
import { loadRepaired } from "./repair.js";
import { type Run, type RunOptions, runClaim } from "./run.js";

/** All of a project that could be loaded, and why the rest could not. */
export interface Loaded {
  runs: Run[];
  declarations: Declaration[];
  failures: Problem[];
  /** Whether another project checks a file that this one reads, as a mode reads the `.env` beside a Compose file. */
  isBorrowed(file: string): boolean;
}

/** Loads each claim of a project. One that fails stops no other. */
export async function loadProject(
  project: OpenProject,
  options: RunOptions & { reveal?: boolean },
): Promise<Loaded> {
  const { reader, errors } = project;
  const newSecrets = (): SecretTracker =>
    new SecretTracker(options.reveal ? false : project.secrets).learnVariables(process.env);
  const failures: Problem[] = [];
  function fail(error: unknown, secrets = newSecrets()): [] {
    failures.push(failureOf(error, secrets));
    return [];
  }

  const claims = project.claims.filter(({ unchecked }) => unchecked === undefined);
  for (const { unchecked: message, files = [] } of project.claims)
    if (message) failures.push({ level: "hint", code: "UNCHECKED", message, file: files[0] });

  const runs: Run[] = [];
  let held = 0;
  for (const claim of claims) {
    const secrets = newSecrets();
    const run = await runClaim(project, claim, { ...options, held }, secrets).catch((error) => {
      if (project.isNamed && isWrongCall(error)) throw error;
      fail(error, secrets);
      return loadRepaired(error, reader, () => runClaim(project, claim, options, newSecrets()));
    });
    if (run) runs.push(run);
    held += run?.workspace.settings.length ?? 0;
    // The further modes or profiles would read the same files.
    if (!run && failures.at(-1)?.code === "LIMIT") break;
  }
  const declarations: Declaration[][] = [];
  for (const file of new Set(claims.flatMap(({ examples = [] }) => examples)))
    declarations.push(await declarationsIn(file, reader).catch((error) => fail(error)));
  for (const file of reader.refused) {
    const message = `${relative(project.root, file)} leads out of the folder, and is read only if you trust the folder.`;
    failures.push({ level: "warning", code: "UNTRUSTED", message });
  }
  failures.push(...idleGlobs(project));
  for (const error of errors) fail(error);
  const own = new Set(project.files);
  const borrowed = [...new Set(claims.flatMap(filesOf))].filter((path) => !own.has(path));
  const isBorrowed = (file: string): boolean => borrowed.some((path) => isInside(file, path));
  return { runs, declarations: declarations.flat(), failures, isBorrowed };
}

/** A warning for each glob of a config's `templates` that fits nothing. */
function idleGlobs({ config: file, setup, files, root, errors, isNamed }: OpenProject): Problem[] {
  // A search below the config has not seen all of its templates.
  if (isNamed || !file || !setup || !files.includes(file) || !isInside(file, root)) return [];
  const configured = { path: file, config: setup.config, setup, errors };
  return (setup.config.templates ?? []).flatMap((glob): Problem[] => {
    if (glob.startsWith("!") || errors.length || globFilter(configured, [glob])(files).length) return [];
    const message = `No file fits "${glob}" of templates, outside the folders that are passed over; correct it, or remove it.`;
    return [{ level: "warning", code: "CONFIG", message, file }];
  });
}
