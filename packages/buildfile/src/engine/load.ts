import { dirname, resolve } from "node:path";
import { fail, failToFind, type Place } from "../api/place.js";
import type { ImportOptions } from "../api/task.js";
import { resolvePath } from "../api/task-element.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import { executeAll, executePastFail } from "./execute.js";
import { statOf } from "./file-access.js";
import type { Extension, Naming, Project } from "./project.js";
import type { Step } from "./step.js";
import { tasksToRun, topLevelOf, type WrittenTarget } from "./top-level.js";

/** The prefix that Ant gives the targets of an included project without a name. */
const NAMELESS = "USE_PROJECT_NAME_AS_TARGET_PREFIX";

/** Reads a project's own file and runs its top-level tasks. It gives the place of the project. */
export async function loadProject(step: Step): Promise<Place> {
  const { project } = step;
  const { helper } = project;
  const root = await readRoot(project.file, project);
  const origin = { file: root.file, line: root.line, label: "built-in" };
  project.defaultTarget = root.attributes.get("default") || undefined;
  helper.setUserProperty("ant.file", project.file, origin);
  helper.setUserProperty("ant.file.type", "file", origin);
  helper.setUserProperty("ant.project.name", root.attributes.get("name"), origin);
  helper.setUserProperty("ant.project.default-target", project.defaultTarget, origin);

  const given = await helper.settle(() => helper.getProperty("basedir"), project.build.waiting);
  project.basedir =
    given === undefined
      ? resolvePath(root.attributes.get("basedir") ?? "", dirname(project.file))
      : resolve(String(given));
  if (project.basedir !== dirname(project.file) && !statOf(project.basedir)?.isDirectory())
    failToFind(root, project.basedir, `The basedir ${project.basedir} is not a folder.`);
  if (given === undefined) helper.setProperty("basedir", project.basedir, origin);

  await loadFile(project.file, step);
  for (const extension of project.extensions) extend(extension, project);
  return root;
}

/** Loads a file for an `<import>` or an `<include>`. */
export async function importFile(
  file: string,
  { mode, as, separator }: ImportOptions,
  step: Step,
): Promise<void> {
  const { project } = step;
  const outer = step.situation.naming;
  if (mode === "import" && project.imported.has(file)) return;
  const name =
    as ??
    (mode === "include" ? (await readRoot(file, project)).attributes.get("name") || NAMELESS : outer.prefix);
  const prefix = mode === "include" && name && outer.prefix ? outer.prefix + outer.separator + name : name;
  await loadFile(file, step.deeper("imports", { naming: { mode, separator, prefix } }));
}

/** Defines a file's targets, and then runs its top-level tasks. */
async function loadFile(file: string, step: Step): Promise<void> {
  const { project, context } = step;
  const root = await readRoot(file, project);
  const name = root.attributes.get("name");
  project.imported.add(file);
  project.lastName = name ?? project.lastName;
  if (name !== undefined) {
    const origin = { file, line: root.line, label: "built-in" };
    const helper = file === project.file ? project.helper : context.helper;
    helper.setUserProperty(`ant.file.${name}`, file, origin);
    helper.setUserProperty(`ant.file.type.${name}`, "file", origin);
  }

  const { targets } = topLevelOf(root);
  project.build.budget.step(root, targets.length / 16);
  const naming = { ...step.situation.naming, prefix: step.situation.naming.prefix ?? project.lastName };
  for (const target of targets) define(target, naming, project);
  const goesOn = project.build.options.onFail && !project.isChild && !step.situation.risk;
  await executeAll(tasksToRun(root, project), step, goesOn ? executePastFail : undefined);
}

async function readRoot(file: string, project: Project): Promise<WrittenElement> {
  const root = await project.build.read(file);
  return keyOf(root) === "project"
    ? root
    : fail(root, `A build file must start with <project>, not with <${root.name}>.`, "SYNTAX");
}

/** The first file to define a name keeps it. An imported target is also known by its prefixed name. */
function define(written: WrittenTarget, { mode, prefix, separator }: Naming, project: Project): void {
  const { element } = written;
  const qualify = (name: string): string => (mode === "include" ? prefix + separator + name : name);
  const depends = written.depends.map(qualify);
  const name = qualify(written.name);
  const first = project.targets.has(name) ? undefined : { name, depends, element };
  const alias =
    mode === "import" && prefix ? { name: prefix + separator + name, depends, element } : undefined;
  if (first) project.targets.set(first.name, first);
  if (alias) project.targets.set(alias.name, alias);

  const target = first ?? alias;
  for (const point of written.extensionOf) {
    if (target) project.extensions.push({ points: [qualify(point), point], target });
  }
}

function extend({ points, target }: Extension, project: Project): void {
  const { element } = target;
  const point = points.map((name) => project.targets.get(name)).find(Boolean);
  if (point?.element.name === "extension-point") point.depends.push(target.name);
  else if (point)
    fail(
      element,
      `The target "${point.name}" is not an extension point. Make it one, or remove it from extensionOf.`,
    );
  else if (!project.importDoubt && (element.attributes.get("onMissingExtensionPoint") ?? "fail") === "fail") {
    fail(
      element,
      `This target extends the unknown extension point "${points.at(-1)}". Define it, or set onMissingExtensionPoint="ignore".`,
    );
  }
}
