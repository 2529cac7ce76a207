import type { BuildOptions, BuildResult, Task } from "@propertyhelper/buildfile";
import { type LoadOptions, prepareConfig } from "@propertyhelper/config";
import {
  type AsyncOptions,
  type Delegate,
  once,
  type PropertyHelper,
  type Scope,
} from "@propertyhelper/core";
import { pendingSettings, type Setting, type Syntax } from "@propertyhelper/resolve";
import type { SecretTracker } from "@propertyhelper/secrets";
import type { Call } from "./arguments.js";
import { Collector } from "./collector.js";
import { deadline } from "./deadline.js";
import { loadOptionsOf, timeoutOf } from "./load-options.js";
import { reportSkipped } from "./uncertainty.js";
import type { Strictness } from "./verdict.js";

/** How many lookups may be under way at once. */
const CONCURRENCY = 16;

/** The properties that a command line defines. */
export interface Workspace {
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
  secrets: SecretTracker;
  strictness: Strictness;
  encoding: string | undefined;
  /** The options of an async call, or `undefined` if no delegate can make one wait. */
  waiting: AsyncOptions | undefined;
  /** Shows an expansion the settings that are not stored yet, if there are any. */
  scope: Scope | undefined;
  /** The value of a property, whether or not it is stored yet. With `waiting`, call it in the helper's `settle`. */
  lookup(name: string): unknown;
  onEnd: Call["onEnd"];
  /** Runs `read` on the helper, once all that `name` and the expansions so far are built from is stored. */
  settle<T>(read: () => T, name?: string): Promise<T>;
}

/** What a command adds to its call. */
export interface Needs
  extends Pick<BuildOptions, "targets" | "onEcho">,
    Pick<LoadOptions, "environment" | "defaultFiles"> {
  listener?: Delegate;
  strictness?: Strictness;
  /** Its answer is built from some of the properties, so a store need not be asked for the others. */
  isSelective?: boolean;
}

/** Loads the config, `-D`, the property files and the build file. */
export async function open(call: Call, needs: Needs = {}): Promise<Workspace> {
  const { options, secrets } = call;
  const seconds = timeoutOf(call);
  const loading = await loadOptionsOf(call);
  const prepared = await prepareConfig({
    ...loading,
    shapes: true,
    environment: needs.environment,
    defaultFiles: needs.defaultFiles,
    onWarning: (warning) =>
      warning.owner === undefined ? loading.onWarning?.(warning) : collector.addCaveat(warning),
  });
  const strictness = options.strict ? "strict" : (needs.strictness ?? "lenient");
  const collector: Collector = new Collector(prepared.config.onUnset, strictness);
  const mayWait = prepared.helper.delegates.some((it) => "evaluate" in it && !it.sync);
  const waiting = mayWait
    ? { concurrency: CONCURRENCY, signal: deadline(seconds ?? prepared.config.timeout, call) }
    : undefined;
  prepared.helper.add(collector.usage, needs.listener ?? []);
  secrets.addNames(prepared.config.secrets ?? []).watch(prepared.helper);

  const read = await prepared.readSettings(waiting);
  const settings = read.filter(({ value }) => value !== undefined);
  secrets.learn(settings);
  const pending = pendingSettings(prepared.helper, settings, collector.forSettings());
  const isLazy = needs.isSelective && mayWait && options.buildfile === undefined;
  const run = async <T>(helper: PropertyHelper, task: () => T): Promise<T> =>
    waiting ? helper.settle(task, waiting) : task();
  if (!isLazy) {
    await run(prepared.helper, pending.resolveRest);
    await run(prepared.helper, pending.store);
  }

  let build: BuildResult | undefined;
  const isSound = collector.findings.every(({ level, error }) => level === "hint" || error.code === "UNSET");
  if (options.buildfile !== undefined && isSound) {
    const { evaluateBuildFile } = await import("@propertyhelper/buildfile");
    const { contribTasks } = await import("@propertyhelper/tasks-contrib");
    build = await evaluateBuildFile(options.buildfile, {
      helper: prepared.helper,
      tasks: [...contribTasks(), ...(prepared.tasks as Task[])],
      targets: needs.targets ?? options.target,
      onEcho: needs.onEcho,
      onFail:
        needs.strictness === "check"
          ? (error) => collector.findings.push({ level: "error", error })
          : undefined,
      encoding: loading.encoding,
      onWarning: loading.onWarning,
      entityRoot: options["entity-root"],
      ...waiting,
    });
    // `check` reads the whole build in place of this, and knows what is guarded.
    for (const { error, owner } of needs.strictness === "check" ? [] : build.unset)
      collector.addUnset({ error, owner });
    reportSkipped(build);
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
    encoding: options.encoding,
    waiting,
    scope,
    lookup: (name) => (isLazy ? pending.get(name) : helper.getProperty(name)),
    onEnd: call.onEnd,
    settle,
  };
}
