import { existsSync } from "node:fs";
import { PropertyError } from "@propertyhelper/core";
import { configure } from "./configure.js";
import type { Configured } from "./configured.js";
import { execute } from "./execute.js";
import { type Uncertainty, uncertainty } from "./place.js";
import type { Project } from "./project.js";
import * as known from "./skipped-tasks.js";
import { registerTypes } from "./types/register.js";
import { type Element, rawAttribute } from "./xml/element.js";

/** Passes over a task that a dry run does not evaluate, and casts doubt on all that it could have changed. */
export async function skip(element: Element, project: Project): Promise<void> {
  const { build, ledger } = project;
  const { name, namespace, file, line } = element;
  const isAntTask = !namespace && known.ANT_TASKS.has(name);
  const id = rawAttribute(element, "id");
  const cause = uncertainty(element, "is skipped");
  const namesOutput = [...element.attributes.keys()].some((key) => known.OUTPUT.test(key.toLowerCase()));
  const isTask = isAntTask || namesOutput || name === "script" || known.CONTAINERS.has(name);
  // An unknown element with an id is a type: it is there to be referred to.
  if ((!namespace && known.ANT_TYPES.has(name)) || (id !== undefined && !isTask)) {
    return registerTypes(await configure(element, project, { quiet: true, rawText: true }));
  }

  if (!build.phantom) build.report.skipped.push({ task: name, file, line });
  if (known.CONTAINERS.has(name)) return skipContainer(element, project, cause);
  const node = await configure(element, project, { rawText: true, quiet: !isAntTask });
  const outputs = markOutputs(node, cause, isAntTask);
  markFiles(node, node, cause);
  node.children.forEach(registerTypes);
  if (isAntTask || known.CONTRIB_TASKS.has(name)) return markSpecial(node, cause);

  // A script can also overwrite, but hardly a property whose name it does not spell out.
  for (const [, property = ""] of element.text.matchAll(/set(?:User)?Property\s*\(\s*["']([^"']*)/g))
    ledger.mark(property, cause, true);
  if (known.BULK_SETTERS.has(name))
    return ledger.markAll({ prefix: node.doubts.has("prefix") ? "" : (node.get("prefix") ?? ""), cause });
  if (node.get("prefix") !== undefined) ledger.markAll({ prefix: node.need("prefix"), cause });
  // An unknown task could set anything. One that names its outputs is taken at its word where the file defines a name.
  ledger.markAll({ prefix: "", cause, isWeak: outputs > 0 || node.values.has("prefix") || undefined });
  await haunt(
    element.children.flatMap((child) => tasksWithin(child, project)),
    project,
    cause,
  );
}

/** Gives up an evaluated task that failed on uncertain input, and casts doubt on what it was to set. */
export async function abandon(element: Element, project: Project, cause: Uncertainty): Promise<void> {
  const output = ["property", ...(element.name === "property" ? ["name"] : [])].find(
    (it) => rawAttribute(element, it) !== undefined,
  );
  try {
    if (output) (await configure(element, project, { shallow: true, quiet: true })).markTarget(output, cause);
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    project.ledger.markAll({ prefix: "", cause });
  }
  if (!output && /^(property|loadproperties|import|include|tstamp)$/.test(element.name))
    project.ledger.markAll({ prefix: "", cause });
}

async function skipContainer(element: Element, project: Project, cause: Uncertainty): Promise<void> {
  markOutputs(await configure(element, project, { shallow: true, quiet: true }), cause, false);
  const inside = ({ children }: Element): Element[] =>
    children
      .filter(({ name }) => known.BRANCHES.has(name))
      .flatMap((branch) => (branch.name === "elseif" ? inside(branch) : branch.children));
  await haunt(inside(element), project, cause);
}

/** Runs tasks that might run, to learn what they could set. */
function haunt(tasks: Element[], project: Project, cause: Uncertainty): Promise<void> {
  return project.build.under(cause, false, async () => {
    for (const task of tasks) await execute(task, project);
  });
}

/** The outermost elements below an unknown task that are tasks themselves. */
function tasksWithin(element: Element, project: Project): Element[] {
  const { name, children } = element;
  const isPattern = name === "include" || name === "import";
  const isTask =
    !isPattern &&
    (project.definitions.has(name) || project.build.tasks.has(name) || known.ANT_TASKS.has(name));
  return isTask ? [element] : children.flatMap((child) => tasksWithin(child, project));
}

/** Marks the properties that a task's attributes name, and counts them. */
function markOutputs(node: Configured, cause: Uncertainty, isAntTask: boolean, isRoot = true): number {
  const isNameSetter = isRoot && known.NAME_SETTERS.has(node.name);
  // Inside a task, a plain `property` attribute reads one, as in <isset>.
  const outputs = [...node.values.keys()].filter(
    (key) => (known.OUTPUT.test(key) && (isRoot || key !== "property")) || (isNameSetter && key === "name"),
  );
  for (const key of outputs)
    node.markTarget(key, cause, !isAntTask && (node.name === "var" || node.flag("override")));
  return node.children.reduce(
    (count, child) => count + markOutputs(child, cause, isAntTask, false),
    outputs.length,
  );
}

function markFiles(node: Configured, task: Configured, cause: Uncertainty): void {
  const { written } = node.project.build;
  for (const key of node.values.keys()) {
    const isEdited = known.EDITORS.has(task.name) && (key === "file" || key === "dir");
    if (isEdited || known.DESTINATIONS.has(key)) written.addTree(node.path(key) as string, cause);
  }
  for (const child of node.children) markFiles(child, task, cause);
}

/** The effects that no attribute names. */
function markSpecial(node: Configured, cause: Uncertainty): void {
  const { project } = node;
  const folder = node.name === "mkdir" && node.path("dir");
  if (folder && !existsSync(folder)) project.build.written.addFolder(folder, cause);
  if (node.name === "buildnumber") project.ledger.mark("build.number", cause);
  if (node.name === "augment") project.references.set(node.need("id"), cause);
  if (node.name === "defaultexcludes") project.build.excludesDoubt = cause;
}
