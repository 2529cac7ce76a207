import { fail } from "../api/place.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import type { Project } from "./project.js";

/** A target or an extension point, with its names as they are written. */
export interface WrittenTarget {
  name: string;
  depends: string[];
  extensionOf: string[];
  element: WrittenElement;
}

/** A top-level task. One that `defines` a name can do nothing else, and cannot fail. */
interface TopLevelTask {
  element: WrittenElement;
  defines: string | undefined;
}

/** What stands directly in a `<project>`. */
interface TopLevel {
  targets: WrittenTarget[];
  tasks: TopLevelTask[];
}

const PLAIN_NAME = /^[\w.-]+$/;
const PLAIN_PLACEHOLDERS = /\$\{[\w.-]+\}/g;

/** Every child build goes through its files again. */
const sorted = new WeakMap<WrittenElement, TopLevel>();

const isTarget = (element: WrittenElement): boolean => ["target", "extension-point"].includes(keyOf(element));

export function topLevelOf(root: WrittenElement): TopLevel {
  const topLevel = sorted.get(root) ?? {
    targets: targetsIn(root),
    tasks: root.children
      .filter((it) => !isTarget(it))
      .map((element) => ({ element, defines: definedBy(element) })),
  };
  sorted.set(root, topLevel);
  return topLevel;
}

/** The top-level tasks, each in its turn. A child build passes over a definition of what it has already. */
export function* tasksToRun(root: WrittenElement, project: Project): Generator<WrittenElement> {
  const { build, ledger, definitions } = project;
  const { tasks } = topLevelOf(root);
  const mayPassOver = project.isChild && !build.options.tasks?.some((it) => keyOf(it) === "property");
  if (mayPassOver) build.budget.step(root, tasks.length / 32);
  for (const { element, defines } of tasks) {
    const isIdle = mayPassOver && defines && ledger.isSet(defines) && !definitions.has("property");
    if (!isIdle) yield element;
  }
}

function targetsIn(root: WrittenElement): WrittenTarget[] {
  const names = new Set<string>();
  return root.children.filter(isTarget).map((element) => {
    const name = element.attributes.get("name") || fail(element, `This <${element.name}> needs a name.`);
    if (names.has(name))
      fail(element, `The file has a duplicate target "${name}". Rename or remove one of the two.`);
    names.add(name);
    if (element.name === "extension-point" && element.children.length)
      fail(element, "An extension point cannot hold tasks. Move them into a target that extends it.");
    return { name, depends: list(element, "depends"), extensionOf: list(element, "extensionOf"), element };
  });
}

function list(element: WrittenElement, attribute: string): string[] {
  const text = element.attributes.get(attribute);
  const names = text ? text.split(",").map((name) => name.trim()) : [];
  if (names.includes(""))
    fail(element, `The attribute ${attribute} holds an empty name. Remove the extra comma.`);
  return names;
}

/** The name in a `<property>` that has nothing else but a value of text and plain placeholders. */
function definedBy(element: WrittenElement): string | undefined {
  const { attributes, gates, children, text } = element;
  if (keyOf(element) !== "property" || attributes.size !== 2) return undefined;
  if (gates.length || children.length || text) return undefined;
  const name = attributes.get("name") ?? "";
  const value = attributes.get("value") ?? attributes.get("location");
  const isPlain = value !== undefined && !value.replace(PLAIN_PLACEHOLDERS, "").includes("$");
  return isPlain && PLAIN_NAME.test(name) ? name : undefined;
}
