import type { BuildOptions, BuildResult, Task } from "@propertyhelper/buildfile";
import { type PrepareOptions, prepareConfig } from "@propertyhelper/config";
import {
  type AsyncOptions,
  type Delegate,
  once,
  type PropertyError,
  type PropertyHelper,
  type Scope,
} from "@propertyhelper/core";
import { pendingSettings, type Setting, type Syntax, type Variables } from "@propertyhelper/resolve";
import type { SecretTracker } from "@propertyhelper/secrets";
import { skippedTasks } from "../findings/uncertainty.js";
import type { Strictness } from "../findings/verdict.js";
import { problemOf, type QuotedProblem } from "../problem.js";
import { bundledPackages } from "./bundled.js";
import { Collector } from "./collector.js";
import { deadline } from "./deadline.js";

/** How many lookups may be under way at once. */
const CONCURRENCY = 16;

/** The properties that a command line or a project defines. */
export interface Workspace extends Pick<WorkspaceOptions, "secrets" | "onEnd" | "onProblem"> {
  helper: PropertyHelper;
  configPath: string | undefined;
  /** Whether `-p`, `-f` or the config says which files to read. */
  namesFiles: boolean;
  syntax: Syntax;
  /** The only names to expand, if there is such a list. */
  only: readonly string[] | undefined;
  /** Whether the variables are seen under their plain names. */
  showsEnvironment: boolean;
  settings: Setting[];
  /** The settings and the files' empty lists and maps, which set no property, the strongest first. */
  declared: Setting[];
  build: BuildResult | undefined;
  collector: Collector;
  strictness: Strictness;
  encoding: string | undefined;
  variables: Variables;
  /** Asks for no warning of what is right as it is, and only cannot be worked out here. */
  faultsOnly: boolean | undefined;
  /** Gives the unsaved text of a file. */
  textOf: ((path: string) => string | undefined) | undefined;
  /** The options of an async call, or `undefined` if no delegate can make one wait. */
  waiting: AsyncOptions | undefined;
  /** Shows an expansion the settings that are not stored yet, if there are any. */
  scope: Scope | undefined;
  /** The value of a property, whether or not it is stored yet. With `waiting`, call it in the helper's `settle`. */
  lookup(name: string): unknown;
  /** Runs `read` on the helper, once all that `name` and the expansions so far are built from is stored. */
  settle<T>(read: () => T, name?: string): Promise<T>;
}

/** What to load, and for what. */
export interface WorkspaceOptions
  extends Pick<BuildOptions, "targets" | "onEcho" | "entityRoot" | "mayRead"> {
  loading: PrepareOptions;
  buildFile?: string;
  listener?: Delegate;
  isCheck?: boolean;
  strict?: boolean;
  /** Its answer is built from some of the properties, so a store need not be asked for the others. */
  isSelective?: boolean;
  /** The seconds that async delegates may take, in place of the config's. */
  timeout?: number;
  /** It learns more as the input is loaded. */
  secrets: SecretTracker;
  /** Has something undone when the workspace is no longer needed. */
  onEnd(undo: () => void): void;
  /** Hears at once of what does not wait for the verdict, such as a reader's warning. */
  onProblem(problem: QuotedProblem): void;
}

/** Loads a config, settings, property files and a build file. */
export async function openWorkspace(options: WorkspaceOptions): Promise<Workspace> {
  const { loading, buildFile, isCheck, secrets, onEnd, onProblem } = options;
  const { variables = process.env, textOf } = loading.analysis ?? {};
  const onWarning = (warning: PropertyError): void => onProblem(problemOf("warning", warning, secrets));
  const prepared = await prepareConfig({
    bundled: bundledPackages,
    ...loading,
    shapes: true,
    analysis: { ...loading.analysis, places: true },
    secrets: secrets.reveals ? false : [],
    onWarning: (warning) => (warning.owner === undefined ? onWarning(warning) : collector.addCaveat(warning)),
  });
  const strictness = options.strict ? "strict" : isCheck ? "check" : "lenient";
  const collector: Collector = new Collector(prepared.config.onUnset, strictness);
  const mayWait = prepared.helper.delegates.some((it) => "evaluate" in it && !it.sync);
  const waiting = mayWait
    ? { concurrency: CONCURRENCY, signal: deadline(options.timeout ?? prepared.config.timeout, onEnd) }
    : undefined;
  prepared.helper.add(collector.usage, options.listener ?? []);
  secrets.addNames(prepared.config.secrets ?? []).watch(prepared.helper);

  const read = await prepared.readSettings(waiting);
  const settings = read.filter(({ value }) => value !== undefined);
  secrets.learn(settings);
  const pending = pendingSettings(prepared.helper, settings, collector.forSettings());
  const isLazy = options.isSelective && mayWait && buildFile === undefined;
  const run = async <T>(helper: PropertyHelper, task: () => T): Promise<T> =>
    waiting ? helper.settle(task, waiting) : task();
  if (!isLazy) {
    await run(prepared.helper, pending.resolveRest);
    await run(prepared.helper, pending.store);
  }

  let build: BuildResult | undefined;
  const isSound = collector.findings.every(({ level, error }) => level === "hint" || error.code === "UNSET");
  if (buildFile !== undefined && isSound) {
    const { evaluateBuildFile } = await import("@propertyhelper/buildfile");
    const { contribTasks } = await import("@propertyhelper/tasks-contrib");
    build = await evaluateBuildFile(buildFile, {
      helper: prepared.helper,
      tasks: [...contribTasks(), ...(prepared.tasks as Task[])],
      targets: options.targets,
      onEcho: options.onEcho,
      onFail: isCheck ? (error) => collector.findings.push({ level: "error", error }) : undefined,
      encoding: loading.encoding,
      onWarning,
      env: variables,
      textOf,
      mayRead: options.mayRead,
      entityRoot: options.entityRoot,
      ...waiting,
    });
    // `check` reads the whole build in place of this, and knows what is guarded.
    for (const { error, owner } of isCheck ? [] : build.unset) collector.addUnset({ error, owner });
    for (const problem of skippedTasks(build)) onProblem(problem);
  }
  const helper = build?.helper ?? prepared.helper;
  collector.usage.asked.clear();

  function settle<T>(read: () => T, name?: string): Promise<T> {
    return run(helper, () => {
      if (isLazy && name !== undefined) pending.get(name);
      if (isLazy) once(pending.store);
      return read();
    });
  }

  const scope = isLazy ? pending.scope : undefined;
  return {
    helper,
    configPath: prepared.path,
    namesFiles: (loading.files ?? prepared.config.files) !== undefined,
    syntax: prepared.syntax,
    only: loading.only ?? prepared.config.only,
    showsEnvironment: prepared.environment !== undefined,
    settings,
    declared: read,
    build,
    collector,
    secrets,
    strictness,
    encoding: loading.encoding,
    variables,
    faultsOnly: loading.analysis?.faultsOnly,
    textOf,
    waiting,
    scope,
    lookup: (name) => (isLazy ? pending.get(name) : helper.getProperty(name)),
    onEnd,
    onProblem,
    settle,
  };
}
