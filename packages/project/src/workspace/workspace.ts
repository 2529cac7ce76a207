import { dirname } from "node:path";
import type { BuildOptions, BuildResult, Task } from "@propertyhelper/buildfile";
import { type LoadOptions, prepareSetup, type Setup } from "@propertyhelper/config";
import {
  type AsyncOptions,
  type Delegate,
  mapInOrder,
  once,
  PropertyError,
  type PropertyHelper,
  type Scope,
  type SetEvent,
} from "@propertyhelper/core";
import { pendingSettings, type Setting, type SourceContext, type Syntax } from "@propertyhelper/resolve";
import { type SecretTracker, settingsBehind } from "@propertyhelper/secrets";
import { PLUGIN_SECONDS, type PlacedClaim } from "../find/claims.js";
import type { OpenProject } from "../open-project.js";
import { type Problem, problemOf } from "../problem.js";
import { skippedTasks } from "../problems/builds.js";
import { isInside } from "../reader.js";
import { Collector } from "./collector.js";
import { deadline, inTime } from "./deadline.js";
import { addSecretAliases } from "./secret-aliases.js";

/** How many lookups may be under way at once. */
const CONCURRENCY = 16;

/** To word and mask a warning takes as long as to load this many settings. */
const SETTINGS_PER_WARNING = 20;

/** What a project is loaded for, and what the command line adds to it. */
export interface Job extends Pick<BuildOptions, "targets" | "onEcho" | "entityRoot"> {
  loading?: LoadOptions;
  listener?: Delegate;
  /** Gives the delegate to register in place of one. */
  adapt?(delegate: Delegate): Delegate;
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
  onProblem(problem: Problem): void;
}

/** The properties that one claim of a project defines. */
export interface Workspace extends Pick<Setup, "syntax" | "only" | "service">, Job {
  project: OpenProject;
  claim: PlacedClaim;
  helper: PropertyHelper;
  /** Whether the variables are seen under their plain names. */
  showsEnvironment: boolean;
  settings: Setting[];
  /** The settings that are no properties, and that only some others see. */
  hidden: Setting[];
  /** The files that the syntax lacks, and that a fresh clone may lack too. */
  lacks: PropertyError[];
  /** The settings and the files' empty lists and maps, which set no property, the strongest first. */
  declared: Setting[];
  build: BuildResult | undefined;
  collector: Collector;
  /** The options of an async call, or `undefined` if no delegate can make one wait. */
  waiting: AsyncOptions | undefined;
  /** Shows an expansion the settings that are not stored yet, if there are any. */
  scope: Scope | undefined;
  /** The names that the files, `-D` and the build file define. */
  definedNames(): string[];
  /** The value of a property, whether or not it is stored yet. Call it in `wait`. */
  lookup(name: string): unknown;
  /** The value of a setting, with its origin. Call it in `wait`. */
  resolve(setting: Setting): SetEvent;
  /** Runs a task that looks properties up, waiting for the async evaluators if there are any. */
  wait<T>(task: () => T): Promise<T>;
  /** As `wait`, once all that `name` and the expansions so far are built from is stored. */
  settle<T>(read: () => T, name?: string): Promise<T>;
}

/** A syntax with `readSettings` may keep what it has read, so it serves one workspace only. */
const spent = new WeakSet<Syntax>();

/** Loads the settings, the property files and the build file of one claim. */
export async function openWorkspace(project: OpenProject, claim: PlacedClaim, job: Job): Promise<Workspace> {
  const { loading = {}, isCheck, secrets, onEnd, onProblem } = job;
  const { reader } = project;
  const { files, folder, buildFile } = claim;
  const shared = project.setup as Setup;
  const setup = spent.has(shared.syntax) ? await shared.withSyntax() : shared;
  if (setup.syntax.readSettings) spent.add(setup.syntax);

  const onWarning = (warning: PropertyError): void => onProblem(problemOf("warning", warning, secrets));
  const lacks: PropertyError[] = [];
  const hearOfSyntax: SourceContext["onProblem"] = (error, level) =>
    level === "need" ? lacks.push(error) : onProblem(problemOf(level, error, secrets));
  const { analysis } = reader.loading(setup.path);
  const prepared = prepareSetup(setup, {
    ...loading,
    cwd: project.isNamed || files ? project.root : dirname(setup.path ?? claim.home),
    profiles: loading.profiles ?? claim.profiles,
    shapes: true,
    analysis: {
      ...analysis,
      adapt: analysis.adapt ?? job.adapt,
      claimed: folder ? [folder, ...(files ?? []).filter((it) => !isInside(it, folder))] : files,
      readMore: claim.readMore,
      onProblem: isCheck ? hearOfSyntax : undefined,
      places: true,
      faultsOnly: isCheck,
    },
    secrets: secrets.reveals ? false : [],
    onWarning(warning) {
      reader.count(SETTINGS_PER_WARNING);
      if (warning.owner === undefined) onWarning(warning);
      else collector.addWarning(warning);
    },
  });
  const collector: Collector = new Collector(
    prepared.helper,
    setup.config.onUnset,
    Boolean(isCheck || job.strict),
  );
  const mayWait = prepared.helper.delegates.some((it) => "evaluate" in it && !it.sync);
  const waiting = mayWait
    ? { concurrency: CONCURRENCY, signal: deadline(job.timeout ?? setup.config.timeout, onEnd) }
    : undefined;
  let { helper } = prepared;
  const wait = async <T>(task: () => T): Promise<T> => (waiting ? helper.settle(task, waiting) : task());
  helper.add(collector.usage, job.listener ?? []);
  // Added first, it is heard last: `A: ${A}` is then masked as the setting behind it is.
  helper.add({
    name: "hidden settings",
    onSet(event) {
      for (const it of settingsBehind(event)) secrets.onSet(it);
    },
  });
  secrets.addNames(setup.config.secrets ?? []).watch(helper);

  const reading = prepared.readSettings(waiting);
  // A config's syntax that never answers must not end a search's check, in silence or with the other projects unchecked.
  const seconds = job.timeout ?? setup.config.timeout ?? PLUGIN_SECONDS;
  const late = (): PropertyError =>
    new PropertyError(
      "ABORTED",
      `The files have not been read in ${seconds} seconds; see that the syntax's readSettings ends, or raise the timeout.`,
    );
  const all = await (setup.path && !project.isNamed ? inTime(reading, seconds, late) : reading);
  if (isCheck)
    for (const { value } of all) reader.count(typeof value === "string" ? value.split("$").length : 1);
  const hidden = all.filter((it) => it.hidden !== undefined);
  const declared = all.filter((it) => it.hidden === undefined);
  const settings = declared.filter(({ value }) => value !== undefined);
  if (hidden.length) addSecretAliases(all, helper, secrets);
  secrets.learn(settings).learn(hidden);
  const pending = pendingSettings(helper, settings, collector.forSettings());
  const isLazy = job.isSelective && mayWait && buildFile === undefined;
  if (!isLazy) {
    await wait(pending.resolveRest);
    if (isCheck) await wait(() => mapInOrder(hidden, pending.resolve));
    await wait(pending.store);
  }

  let build: BuildResult | undefined;
  const isSound = collector.drafts.every(({ level, error }) => level !== "error" || error.code === "UNSET");
  if (buildFile !== undefined && isSound) {
    const { evaluateBuildFile } = await import("@propertyhelper/buildfile");
    const { contribTasks } = await import("@propertyhelper/tasks-contrib");
    build = await evaluateBuildFile(buildFile, {
      helper,
      tasks: [...contribTasks(), ...(setup.tasks as Task[])],
      targets: job.targets,
      onEcho: job.onEcho,
      onFail: isCheck ? (error) => collector.drafts.push({ level: "error", error }) : undefined,
      encoding: loading.encoding,
      onWarning,
      env: reader.variables,
      // A build has a budget of its own, and may load large files as text.
      textOf: (path) => reader.standInFor(path),
      fileCache: reader.fileCache,
      mayRead: reader.mayRead,
      entityRoot: project.isNamed ? job.entityRoot : project.root,
      ...waiting,
    });
    helper = build.helper;
    // `check` reads the whole build in place of this, and knows what is guarded.
    const level = collector.unsetLevel ?? "warning";
    for (const { error, owner } of isCheck ? [] : build.unset) collector.drafts.push({ level, error, owner });
    if (project.isNamed) for (const problem of skippedTasks(build)) onProblem(problem);
  }
  collector.usage.asked.clear();

  const definedNames = (): string[] => [...(build?.names ?? collector.usage.defined.keys())];
  return {
    ...job,
    project,
    claim,
    helper,
    syntax: setup.syntax,
    only: setup.only,
    service: setup.service,
    showsEnvironment: prepared.environment !== undefined,
    settings,
    hidden,
    lacks,
    declared,
    build,
    collector,
    waiting,
    scope: isLazy ? pending.scope : undefined,
    definedNames,
    lookup: (name) => (isLazy ? pending.get(name) : helper.getProperty(name)),
    resolve: pending.resolve,
    wait,
    settle: (read, name) =>
      wait(() => {
        if (isLazy && name !== undefined) pending.get(name);
        if (isLazy) once(pending.store);
        return read();
      }),
  };
}
