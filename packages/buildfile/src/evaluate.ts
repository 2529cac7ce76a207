import { resolve } from "node:path";
import { type Delegate, type NamedValues, PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { systemProperties } from "@propertyhelper/system-properties";
import { Build } from "./build.js";
import type { BuildOptions, BuildResult } from "./build-api.js";
import { installationProperties } from "./installation.js";
import { loadProject } from "./load.js";
import { Project } from "./project.js";
import { runTargets } from "./targets.js";
import { TASKS } from "./tasks/table.js";
import { adapt } from "./user-task.js";
import { keyOf } from "./xml/element.js";

/** A dry run of a build file's property logic. It writes no file, starts no process and opens no connection. */
export async function evaluateBuildFile(path: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { targets = [], helper: lender = new PropertyHelper() } = options;
  const file = resolve(path);
  const userTasks = (options.tasks ?? []).map((task) => {
    const run = adapt(task);
    return [keyOf(task), run] as const;
  });
  const build = new Build(file, options, new Map([...TASKS, ...userTasks]));

  // A child helper has the lender's table, and those of its delegates that hold no state.
  const lent = lender.createChild();
  const stateless = lent.delegates;
  const project = new Project(build, file, [...missingFrom(stateless, build), ...stateless]);
  const { helper, ledger } = project;
  for (const name of lent.remove(stateless).getPropertyNames()) {
    helper.setUserProperty(name, await lender.settle(() => lender.getProperty(name)));
  }
  helper.add(
    lender.delegates.filter((it) => !stateless.includes(it)),
    ledger,
  );
  for (const [name, value] of entriesOf(options.properties)) helper.setUserProperty(name, value);
  for (const [id, value] of entriesOf(options.references)) helper.addReference(id, value);

  helper.setUserProperty("ant.project.invoked-targets", targets === "default" ? "" : targets.join(","), {
    label: "built-in",
  });
  const place = await loadProject(project);
  const names = targets === "default" ? [project.defaultTarget ?? []].flat() : targets;
  if (names.length) await runTargets(names, project, place, false);

  // The lookups that come now belong to no task.
  ledger.lookups = undefined;
  return {
    helper,
    ...build.report,
    names: [...ledger.globals].flatMap(([name, { setting, doubt }]) => (setting || doubt ? name : [])),
    openEnded: ledger.wildcards.map(({ cause }) => cause),
    async uncertaintyOf(name) {
      const [, doubt] = await build.apart(() => helper.settle(() => helper.getProperty(name)));
      return doubt;
    },
  };
}

/** A build file needs Ant's syntax and built-in properties, whatever else its user has chosen. */
function missingFrom(delegates: readonly Delegate[], build: Build): Delegate[] {
  const needed = [...antPreset(), systemProperties(), installationProperties(build.env)];
  return needed.filter(({ name }) => !delegates.some((it) => it.name === name));
}

const entriesOf = (values: NamedValues = {}): Iterable<[string, unknown]> =>
  values instanceof Map ? values : Object.entries(values);
