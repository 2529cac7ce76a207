import type { SetKind } from "@propertyhelper/core";
import { resolveAllAsync } from "@propertyhelper/resolve";
import { EVERY_FILE } from "../ant/written-files.js";
import { fail, type Uncertainty, uncertainty, WITHHELD } from "../api/place.js";
import type { ChildBuild, Parameter } from "../api/task.js";
import { belongsToProject, type DoubtedOrigin, isUserKind } from "../certainty/ledger.js";
import { loadProject } from "./load.js";
import { Project } from "./project.js";
import { ignoreFailure, type Step } from "./step.js";
import { order, runTargets } from "./targets.js";

const SETTERS = {
  new: "setNewProperty",
  overwrite: "setProperty",
  user: "setUserProperty",
  inherited: "setInheritedProperty",
} as const;

/** Runs a child build. No property flows back, so one that may not happen is tried only for the files that it writes. */
export async function runChild(options: ChildBuild, step: Step): Promise<void> {
  const { depth, element, tried } = step.situation;
  const startIn = (step: Step): Promise<void> =>
    step.project.build.budget.forChild(depth, element, () => start(options, step));
  if (step.isReal) return startIn(step);
  const key = [options.file, ...options.targets].join("\0");
  // Only the gates that are ignored here might end its recursion.
  if (tried.includes(key)) return;
  await startIn(step.inner({ tried: [...tried, key] })).catch(ignoreFailure);
}

async function start(options: ChildBuild, step: Step): Promise<void> {
  const { project: parent, context } = step;
  const { element, target } = step.situation;
  const { file } = options;
  const { access, files, written } = parent.build;
  const isWithheld = access.isWithheld(file);
  const isThere = files.has(file) || (!isWithheld && access.stat(file)?.isFile());
  const doubt = isWithheld ? uncertainty(element, WITHHELD) : written.changed(file, { isMissing: !isThere });
  step.suspect(doubt);
  if (doubt) context.disk.mightWrite(EVERY_FILE, doubt);
  if (!isThere)
    fail(
      element,
      `This <${element.name}> cannot find the build file ${file}. Correct its path, or create it.`,
    );
  if (file === parent.file && target === undefined)
    fail(
      element,
      `This <${element.name}> cannot call its own build file from the top level. Move it into a target.`,
    );
  parent.build.budget.step(element, (parent.ledger.forced.size + parent.definitions.size) / 16);

  const child = new Project(parent.build, file, parent.baseDelegates, true);
  for (const [key, task] of parent.definitions) child.definitions.set(key, task);
  const naming = { separator: ".", mode: "main" } as const;
  const inner = step.deeper("child builds", {
    project: child,
    naming,
    target: undefined,
    hypothesis: undefined,
    isMuted: !step.isReal,
  });
  await inheritProperties(options, step, inner);
  const place = await loadProject(inner);
  inheritReferences(options, step, inner);

  const targets = options.targets.length ? options.targets : [child.defaultTarget ?? []].flat();
  const caller = file === parent.file ? target : undefined;
  if (order(targets, child, options.targets.length ? element : place).some(({ name }) => name === caller)) {
    fail(
      element,
      `This <${element.name}> would run its own target "${caller}" again without end. Call one that does not need "${caller}".`,
      "CIRCULAR",
    );
  }
  await runTargets(targets, inner, element, true);
}

/** In Ant's order: user properties, the others, the parameters, and last what the parent itself inherited. */
async function inheritProperties(
  { dir, inheritAll, isNative, parameters = [] }: ChildBuild,
  step: Step,
  inner: Step,
): Promise<void> {
  const { ledger, basedir } = step.project;
  const child = inner.project;
  const isUser = (name: string): boolean => isUserKind(child.ledger.globals.get(name)?.setting?.kind);
  const set = (kind: SetKind, name: string, value: unknown, doubt: Uncertainty | undefined): unknown =>
    child.helper[SETTERS[kind]](name, value, { doubt } as DoubtedOrigin);

  function copy(from: SetKind[], as: SetKind, skips: (name: string) => boolean): void {
    for (const name of ledger.forced) {
      const { setting, doubt } = ledger.globals.get(name) ?? {};
      if (setting && from.includes(setting.kind) && !skips(name)) set(as, name, setting.value, doubt);
    }
  }

  if (isNative) copy(["user", "inherited"], "user", belongsToProject);
  else copy(["user"], "user", () => false);
  if (inheritAll) {
    for (const [name, value] of step.situation.hypothesis?.properties ?? [])
      set("new", name, value, step.doubt);
    copy(["overwrite"], "overwrite", belongsToProject);
    child.ledger.inherit(ledger);
  }
  if (!isNative && dir) set("inherited", "basedir", dir, step.ownDoubt);
  else if (!isNative && inheritAll) set("overwrite", "basedir", basedir, undefined);

  for (const parameter of parameters.toReversed()) {
    const { values, doubt } = await resolveParameter(parameter, inner);
    for (const [name, value] of values) if (!isUser(name)) set("inherited", name, value, doubt);
    if (!parameter.settings) {
      const cause = doubt ?? uncertainty(step.situation.element, "has a parameter that is not evaluated");
      child.ledger.markAll({ prefix: parameter.prefix ?? "", cause }, "overwrite");
    }
  }
  copy(["inherited"], "inherited", isNative ? belongsToProject : isUser);

  for (const wildcard of inheritAll ? ledger.wildcards : []) child.ledger.markAll(wildcard);
}

/** The values of a parameter's file are expanded in the child. */
async function resolveParameter(
  { settings = [], prefix = "", doubt }: Parameter,
  inner: Step,
): Promise<{ values: [string, unknown][]; doubt?: Uncertainty }> {
  if (settings.every(({ syntax }) => syntax?.isLiteral))
    return { values: settings.map(({ name, value }) => [name, value]), doubt };
  const reader = inner.inner();
  const values = await resolveAllAsync(reader.context.helper, settings, {
    prefix,
    onUnset: "keep",
    ...inner.project.build.waiting,
  });
  return {
    values: Array.from(values, ([name, value]) => [prefix + name, value]),
    doubt: doubt ?? reader.ownDoubt,
  };
}

/** A listed reference replaces the child's own; with `inheritRefs` the others fill the gaps. */
function inheritReferences(
  { inheritRefs, references: listed = [] }: ChildBuild,
  step: Step,
  inner: Step,
): void {
  const rest = [...(inheritRefs ? step.project.references.keys() : [])].filter(
    (id) => !inner.project.references.has(id) && !listed.some(([from]) => from === id),
  );
  for (const [from, to] of [...rest.map((id) => [id, id] as const), ...listed]) {
    const reader = step.inner();
    const value = reader.context.helper.getReference(from);
    if (value !== undefined || reader.ownDoubt)
      inner.fork({ doubt: reader.ownDoubt }).context.helper.addReference(to, value);
  }
}
