import { resolve } from "node:path";
import { type NamedValues, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { systemProperties } from "@propertyhelper/system-properties";
import type { BuildOptions, BuildResult } from "./api/build.js";
import type { PlaceFinder } from "./api/place.js";
import { unfilledPattern } from "./api/written-element.js";
import { findSlips } from "./check/find-slips.js";
import { conditionTable } from "./conditions/table.js";
import { Build, type Library } from "./engine/build.js";
import { Context } from "./engine/context.js";
import { installationProperties } from "./engine/installation.js";
import { loadProject } from "./engine/load.js";
import { Project } from "./engine/project.js";
import { Step } from "./engine/step.js";
import { runTargets } from "./engine/targets.js";
import { DEFAULT_EXCLUDES } from "./tasks/defaultexcludes.js";
import { skip } from "./tasks/skip.js";
import { TASKS } from "./tasks/table.js";
import { typeOf } from "./types/table.js";

/** A dry run of a build file's property logic. It writes no file, starts no process and opens no connection. */
export async function evaluateBuildFile(path: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { targets = [] } = options;
  const file = resolve(path);
  const build = new Build(file, options, libraryFor(options));
  const project = await createProject(build, file);
  const { helper, ledger } = project;
  const step = new Step({
    project,
    element: await build.read(file),
    naming: { separator: ".", mode: "main" },
    depth: 0,
    tried: [],
    createContext: (step) => new Context(step),
  });

  helper.setUserProperty("ant.project.invoked-targets", targets === "default" ? "" : targets.join(","), {
    label: "built-in",
  });
  const place = await loadProject(step);
  const names = targets === "default" ? [project.defaultTarget ?? []].flat() : targets;
  if (names.length && !build.stoppedBy) await runTargets(names, step, place, false);

  const accounts = [...ledger.globals].filter(([, { setting, doubt }]) => setting || doubt);
  const holes = new Map(
    accounts.flatMap(([name, { doubt }]) => (doubt && unfilledPattern(name) ? [[name, doubt]] : [])),
  );
  return {
    helper,
    files: build.access.paths,
    ...build.report,
    names: accounts.flatMap(([name]) => (holes.has(name) ? [] : name)),
    openEnded: [...new Set([...ledger.wildcards.map(({ cause }) => cause), ...holes.values()])],
    async uncertaintyOf(name) {
      const { context } = step.inner();
      await helper.settle(() => context.helper.getProperty(name)?.toString(), build.waiting);
      return context.doubt;
    },
    check: () =>
      findSlips(
        {
          roots: Array.from(project.imported, (it) => build.files.get(it) ?? []).flat(),
          read: (it) => build.read(it),
          placesInValueOf: (setting) => build.placesInValues.get(setting) as PlaceFinder,
        },
        ledger.wildcards,
        step.fork({ isHypothetical: true }).context,
      ),
  };
}

function libraryFor({ tasks = [], conditions }: BuildOptions): Library {
  for (const task of tasks) {
    if (typeof task?.name === "string" && typeof task.run === "function") continue;
    throw new PropertyError("USAGE", `The task "${task?.name ?? ""}" needs a name and a run method.`);
  }
  return {
    tasks: [...TASKS, ...tasks],
    fallback: skip,
    typeOf,
    defaultExcludes: DEFAULT_EXCLUDES,
    ...conditionTable(conditions),
  };
}

/** The main project, with what the options lend it. */
async function createProject(build: Build, file: string): Promise<Project> {
  const { helper: lender = new PropertyHelper(), properties, references } = build.options;
  // A child helper has the lender's table, and those of its delegates that hold no state.
  const lent = lender.createChild();
  const stateless = lent.delegates;
  // A build file needs Ant's syntax and built-in properties, behind whatever its user has chosen.
  const needed = [
    ...antPreset(),
    systemProperties(),
    installationProperties(build.env, build.options.mayRead),
  ];
  const project = new Project(build, file, [...needed, ...stateless]);
  const { helper } = project;
  for (const name of lent.remove(stateless).getPropertyNames()) {
    helper.setUserProperty(name, await lender.settle(() => lender.getProperty(name), build.waiting));
  }
  helper.add(lender.delegates.filter((it) => !stateless.includes(it)));
  for (const [name, value] of entriesOf(properties)) helper.setUserProperty(name, value);
  for (const [id, value] of entriesOf(references)) {
    helper.addReference(id, value);
    project.references.set(id, undefined);
  }
  return project;
}

const entriesOf = (values: NamedValues = {}): Iterable<[string, unknown]> =>
  values instanceof Map ? values : Object.entries(values);
