import { configure } from "./configure.js";
import { execute } from "./execute.js";
import { type Uncertainty, uncertainty } from "./place.js";
import type { Project } from "./project.js";
import { markFiles, markOutputs, markSpecial } from "./skipped-effects.js";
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
    return registerTypes(await configure(element, project, { quiet: true, skipped: true }));
  }

  if (!build.phantom) build.report.skipped.push({ task: name, file, line });
  if (known.CONTAINERS.has(name)) return skipContainer(element, project, cause);
  const node = await configure(element, project, { skipped: true, quiet: !isAntTask });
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
