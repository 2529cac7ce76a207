import { resolve } from "node:path";
import type { Explanation } from "@propertyhelper/explain";
import { KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import { SecretTracker } from "@propertyhelper/secrets";
import { Places } from "../findings/places.js";
import { failureOf, inOrder, type Problem, type QuotedProblem, unquoted } from "../problem.js";
import type { Access, Project } from "../project.js";
import { Reader } from "../reader.js";
import { undeclaredValues } from "./examples.js";
import { explainIn } from "./explain.js";
import { judgeRun, problemsOfNeeds } from "./judge.js";
import { type Loaded, loadProject } from "./load.js";
import { Offline } from "./offline.js";
import { Placeholders } from "./placeholders.js";
import type { Run, RunContext } from "./run.js";
import { type Use, usesIn } from "./uses.js";

/** Options of `analyze`. */
export interface AnalyzeOptions extends Access {
  /** Asks no evaluator that is known to wait. The names that one might answer are not fetched, and no problem. */
  offline?: boolean;
  /** Makes each name that must come from outside an error. */
  strict?: boolean;
}

/** What is known of a project. Secrets are masked in all of it. */
export interface Analysis {
  /** In the order of their files and lines. */
  problems: Problem[];
  /** The absolute paths of the files that were read. */
  files: string[];
  /** The names that the project sets or declares, in any profile or mode. */
  names(): string[];
  /** The texts that start a placeholder, such as `${`. */
  openers(): string[];
  /** Where a file sets and uses names. A build file has none. */
  uses(file: string): Use[];
  /** A value and its reasons, in the first profile or mode that sets it. Those in which the line `at` counts come first. */
  explain(name: string, at?: { file: string; line?: number }): Promise<Explanation>;
}

/** What the command adds. */
export interface CommandOptions extends AnalyzeOptions {
  settings?: readonly Setting[];
  encoding?: string;
  timeout?: number;
  reveal?: boolean;
}

/** Loads a project in each of its profiles or modes, and says what is wrong with it. Bad input is a problem, and never throws. */
export async function analyze(project: Project, options: AnalyzeOptions = {}): Promise<Analysis> {
  const analysis = await analyzeQuoted(project, options);
  return { ...analysis, problems: analysis.problems.map(unquoted) };
}

/** As `analyze`, with each problem's line for a terminal. */
export async function analyzeQuoted(
  project: Project,
  options: CommandOptions,
): Promise<Analysis & { problems: QuotedProblem[] }> {
  const undos: (() => void)[] = [];
  const reader = new Reader(project.root, options);
  const context: RunContext = {
    ...options,
    project,
    reader,
    offline: options.offline ? new Offline(project.config) : undefined,
    newSecrets: () => new SecretTracker(options.reveal ? false : project.secrets).learnVariables(process.env),
    onEnd: (undo) => undos.push(undo),
  };
  try {
    return await analysisOf(await loadProject(context), context);
  } finally {
    for (const undo of undos) undo();
  }
}

async function analysisOf(loaded: Loaded, context: RunContext): Promise<Analysis> {
  const { runs, declarations } = loaded;
  const { reader, offline } = context;
  const placeholders = new Map(runs.map((run) => [run, new Placeholders(run, declarations)]));
  const settings = [...runs.flatMap(({ workspace }) => workspace.settings), ...declarations];
  // The lines of a key that lacks its quotes are read as names.
  const isSecret = (name: string): boolean =>
    runs.some(({ workspace }) => workspace.secrets.isSecretItself(name));
  const known = new KnownNames(
    settings.flatMap(({ name, file }) => (file && !isSecret(name) ? name : [])),
    runs[0]?.workspace.syntax.plainName,
  );
  const problems = await problemsOf(loaded, placeholders, known, context);

  const files = [
    ...new Set([...reader.files, ...runs.flatMap(({ workspace }) => workspace.build?.files ?? [])]),
  ];
  const places = new Map<string, Places | undefined>();
  const [first] = runs;
  for (const file of first && !first.workspace.build ? files : [])
    places.set(file, await Places.of(file, (first as Run).workspace).catch(() => undefined));

  return {
    problems,
    files,
    names: () =>
      [...new Set([...known.names, ...runs.flatMap(({ workspace }) => workspace.build?.names ?? [])])].sort(),
    openers: () => [...new Set([...placeholders.values()].flatMap(({ openers }) => openers))],
    uses(path) {
      const inFile = places.get(resolve(path));
      const uses = inFile ? usesIn(resolve(path), inFile, placeholders, declarations, known.plainName) : [];
      return uses.filter(({ name }) => !isSecret(name));
    },
    explain: (name, at) => explainIn(runs, name, at, offline?.notFetched),
  };
}

async function problemsOf(
  { runs, declarations, failures, isBorrowed }: Loaded,
  placeholders: ReadonlyMap<Run, Placeholders>,
  known: KnownNames,
  { project, reader, offline, strict }: RunContext,
): Promise<QuotedProblem[]> {
  let used: Set<string> | undefined;
  function isUsed(name: string): boolean {
    used ??= new Set(
      [...placeholders.values()].flatMap(({ all }) => all.map((it) => known.plainName(it.name))),
    );
    return used.has(known.plainName(name));
  }

  const standards = { known, isUsed, notFetched: offline?.notFetched ?? new Set<string>() };
  const verdicts = [];
  for (const [run, its] of placeholders) {
    const failed = (error: unknown) => ({ problems: [failureOf(error, run.workspace.secrets)], needs: [] });
    verdicts.push(await judgeRun(run, its, standards).catch(failed));
  }
  const isOwn = ({ file = "" }: Problem): boolean => !file || !isBorrowed(file);
  const problems: QuotedProblem[] = [
    ...failures,
    ...verdicts.flatMap((it) => it.problems),
    ...problemsOfNeeds(verdicts.flatMap((it) => it.needs).filter(isOwn), strict),
    // What a file that cannot be read would set is not known.
    ...(failures.some(({ code }) => code !== "CONFIG") ? [] : undeclaredValues(declarations, runs, reader)),
  ];
  const placed = problems
    .filter(isOwn)
    .map((it) => (it.file || it.label ? it : { ...it, file: project.files[0] }));
  // What could not be checked does not pass a strict check.
  const isUnchecked = (it: Problem): boolean =>
    strict === true && ["BUILD", "CONFIG", "IMPORT"].includes(it.code);
  return inOrder(placed.map((it) => (isUnchecked(it) ? { ...it, level: "error" } : it)));
}
