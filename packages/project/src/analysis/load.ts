import { dirname, relative, resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { SecretTracker } from "@propertyhelper/secrets";
import { filesOf } from "../find/claims.js";
import { globFilter } from "../find/configured.js";
import type { OpenProject } from "../open-project.js";
import { failureOf, isWrongCall, type Problem } from "../problem.js";
import { isInside } from "../reader.js";
import { type Declaration, declarationsIn } from "./examples.js";
import { loadRepaired } from "./repair.js";
import { type Run, type RunOptions, runClaim } from "./run.js";

/** How many modes or profiles of a project are checked. Each loads its files again. */
const MOST_RUNS = 300;

/** An action of Jinja's or ERB's. */
const ACTION = /\{%|<%/;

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
    const problem = failureOf(error, secrets);
    const isExcusable = !project.isNamed && error instanceof PropertyError;
    failures.push({ ...problem, ...(isExcusable && excuseFor(error, project)) });
    return [];
  }

  const claims = project.claims.filter(({ unchecked }) => unchecked === undefined);
  for (const { unchecked: message, files = [] } of project.claims)
    if (message) failures.push({ level: "hint", code: "UNCHECKED", message, file: files[0] });
  if (claims.length > MOST_RUNS) {
    const message = `Only the first ${MOST_RUNS} of this project's ${claims.length} modes or profiles are checked, which is the limit; check the other files by their names.`;
    failures.push({ level: "warning", code: "LIMIT", message });
  }

  const runs: Run[] = [];
  for (const claim of claims.slice(0, MOST_RUNS)) {
    const secrets = newSecrets();
    const run = await runClaim(project, claim, options, secrets).catch((error) => {
      if (project.isNamed && isWrongCall(error)) throw error;
      fail(error, secrets);
      return loadRepaired(error, reader, () => runClaim(project, claim, options, newSecrets()));
    });
    if (run) runs.push(run);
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

/** What to say in place of a failure, if a sound repository has such a file in a fresh clone. */
function excuseFor(
  { code, reason, file = "", line = 1, cause }: PropertyError,
  { config = "", setup, reader }: OpenProject,
): Partial<Problem> | undefined {
  const unchecked = (message: string): Partial<Problem> => ({ level: "hint", code: "UNCHECKED", message });
  if (code === "ENCRYPTED") return unchecked(`${reason} Until then, it is not checked.`);
  const lines = code === "SYNTAX" ? reader.fileCache.get(file)?.text.split(/\r\n?|\n/, line) : undefined;
  if (lines && ACTION.test(`${lines[0]} ${lines.at(-1)}`))
    return unchecked("This file is not checked, as it is a template of Jinja or ERB.");
  const listed = setup?.config.files?.find((name) => resolve(dirname(config), name) === file);
  if (!listed || Object(cause).code !== "ENOENT") return undefined;
  const message = `There is no ${relative(dirname(config), file)}, which this config lists under "files"; create it, or correct the name. Until then, its project is not checked.`;
  return { level: "warning", message, file: config };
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
