import { resolve } from "node:path";
import { type Explanation, KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import { reopen } from "../find/reopen.js";
import type { OpenProject } from "../open-project.js";
import { failureOf, forPrograms, inOrder, type Problem, strictly } from "../problem.js";
import { Places } from "../problems/places.js";
import type { Access, Project } from "../project.js";
import { withVariables } from "../workspace/variables.js";
import { envFileProblems, unusedSettings } from "./env-files.js";
import { undeclaredValues } from "./examples.js";
import { explainIn } from "./explain.js";
import { judgeRun } from "./judge.js";
import { type Loaded, loadProject } from "./load.js";
import { problemsOfNeeds } from "./needs.js";
import { Offline } from "./offline.js";
import { Placeholders } from "./placeholders.js";
import type { Run, RunOptions } from "./run.js";
import { type Use, usesIn } from "./uses.js";

/** Options of `analyze`. */
export interface AnalyzeOptions extends Access {
  /** Asks no evaluator that is known to wait. The names that one might answer are not fetched, and no problem. */
  offline?: boolean;
  /** Makes each warning an error, and each name that must come from outside. */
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
export interface CheckOptions extends Omit<RunOptions, "onEnd" | "adapt">, Pick<AnalyzeOptions, "offline"> {
  reveal?: boolean;
}

/** Loads a project in each of its profiles or modes, and says what is wrong with it. Bad input is a problem, and never throws. */
export async function analyze(project: Project, options: AnalyzeOptions = {}): Promise<Analysis> {
  const { offline, strict } = options;
  const analysis = await analyzeOpen(await reopen(project, options), { offline, strict });
  return { ...analysis, problems: analysis.problems.map(forPrograms) };
}

/** As `analyze`, for a project that has just been found or named. Its problems quote their lines. */
export async function analyzeOpen(project: OpenProject, options: CheckOptions): Promise<Analysis> {
  const undos: (() => void)[] = [];
  const offline = options.offline ? new Offline(project.config) : undefined;
  async function run(): Promise<Analysis> {
    const loaded = await loadProject(project, {
      ...options,
      adapt: offline?.adapt,
      onEnd: (undo) => undos.push(undo),
    });
    return analysisOf(project, loaded, offline?.notFetched ?? new Set(), options.strict);
  }
  try {
    return await (project.variables ? withVariables(project.variables, run) : run());
  } finally {
    for (const undo of undos) undo();
  }
}

async function analysisOf(
  project: OpenProject,
  loaded: Loaded,
  notFetched: ReadonlySet<string>,
  strict: boolean | undefined,
): Promise<Analysis> {
  const { runs, declarations } = loaded;
  const { reader } = project;
  const placeholders = new Map(runs.map((run) => [run, new Placeholders(run, declarations)]));
  const settings = [...runs.flatMap(({ workspace }) => workspace.settings), ...declarations];
  const builds = runs.flatMap(({ workspace }) => workspace.build ?? []);
  // The lines of a key that lacks its quotes are read as names.
  const isSecret = (name: string): boolean =>
    runs.some(({ workspace }) => workspace.secrets.isSecretItself(name));
  const definitions = new Map<string, Setting>();
  for (const it of settings)
    if (it.file && !definitions.has(it.name) && !isSecret(it.name)) definitions.set(it.name, it);
  const known = new KnownNames(definitions.keys(), project.setup?.syntax.plainName);
  let used: Set<string> | undefined;
  function usedNames(): ReadonlySet<string> {
    const all = () => [...placeholders.values()].flatMap((it) => it.all);
    used ??= new Set(all().map(({ error }) => known.plainName(error.property ?? "")));
    return used;
  }
  const isUsed = (name: string): boolean => usedNames().has(known.plainName(name));

  const standards = { root: project.root, known, definitions, isUsed, usedNames, notFetched };
  const verdicts: Verdict[] = [];
  for (const [run, its] of placeholders) {
    const failed = (error: unknown): Verdict => ({
      problems: [failureOf(error, run.workspace.secrets)],
      needs: [],
    });
    verdicts.push(await judgeRun(run, its, standards).catch(failed));
  }
  verdicts.push({ problems: envFileProblems(runs, declarations, standards), needs: [] });
  if (!project.isNamed) verdicts.push({ problems: unusedSettings(runs, declarations, standards), needs: [] });
  const places = new Places(reader);
  return {
    problems: problemsOf(project, loaded, verdicts, strict),
    files: [...new Set([...reader.files, ...builds.flatMap(({ files }) => files)])].sort(),
    names: () => [...new Set([...known.names, ...builds.flatMap(({ names }) => names)])].sort(),
    openers: () => [...new Set([...placeholders.values()].flatMap(({ openers }) => openers))],
    uses(path) {
      const uses = builds.length
        ? []
        : usesIn(resolve(path), places, placeholders, declarations, known.plainName);
      return uses.filter(({ name }) => !isSecret(name));
    },
    explain: (name, at) => explainIn(runs, name, at, notFetched),
  };
}

type Verdict = Awaited<ReturnType<typeof judgeRun>>;

function problemsOf(
  project: OpenProject,
  { runs, declarations, failures, isBorrowed }: Loaded,
  verdicts: readonly Verdict[],
  strict: boolean | undefined,
): Problem[] {
  const isOwn = ({ file = "" }: Problem): boolean => !file || !isBorrowed(file);
  const isWhole = failures.every(({ code }) => code === "CONFIG");
  // Such tools always run in some mode.
  const modes = runs.slice(1).filter(({ workspace }) => workspace.syntax.defaultFiles);
  const namesOfModes = modes.map(({ workspace }) => new Set(workspace.settings.map(({ name }) => name)));
  const isOfEveryMode = ({ property = "" }: Problem): boolean =>
    modes.length > 0 && namesOfModes.every((it) => it.has(property));
  const needs = verdicts.flatMap((it) => it.needs).filter((it) => isOwn(it) && !isOfEveryMode(it));
  const problems = [
    ...failures,
    ...verdicts.flatMap((it) => it.problems),
    ...problemsOfNeeds(needs, new Set(declarations.map(({ name }) => name)), strict),
    // What a file that cannot be read would set is not known.
    ...(isWhole ? undeclaredValues(declarations, runs, project.reader) : []),
    ...(project.isNamed && !failures.length && runs.every(isIdle) ? [NOTHING_TO_CHECK] : []),
  ].filter(isOwn);
  const placed = project.isNamed
    ? problems
    : problems.map((it) => ({ ...it, file: it.file ?? project.files[0] }));
  return inOrder(strict ? placed.map(strictly) : placed).map(shortened);
}

/** A name or a path in a message can have any length. The advice stands at the end. */
function shortened(problem: Problem): Problem {
  const { message } = problem;
  return message.length > 2500
    ? { ...problem, message: `${message.slice(0, 2000)}…${message.slice(-500)}` }
    : problem;
}

const NOTHING_TO_CHECK: Problem = {
  level: "warning",
  code: "USAGE",
  message: "There was nothing to check; name a template that has placeholders, or a source with -p or -f.",
};

/** Whether a run had no source and no placeholder. A file that its syntax claims is checked in any case. */
function isIdle({ hasPlaceholders, problems, workspace }: Run): boolean {
  const { build, claim, settings, collector } = workspace;
  const hasSources = build || claim.format || claim.examples?.length || settings.some(({ user }) => !user);
  const hasUses =
    collector.drafts.length || [...collector.usage.defined.values()].some(({ length }) => length);
  return !(hasPlaceholders || problems.length || hasSources || hasUses);
}
