import { toBoolean } from "@propertyhelper/core";
import { Configured } from "./configured.js";
import { fail } from "./place.js";
import type { Project } from "./project.js";
import { type Element, rawAttribute } from "./xml/element.js";

/** How much of an element to expand. */
export interface Extent {
  /** Leaves out the children. */
  shallow?: boolean;
  /** The task is skipped: its text stays as written, and files that it cannot find do not stop the build. */
  skipped?: boolean;
  /** Does not report unset references. */
  quiet?: boolean;
  /** The property whose value the references are in. */
  owner?: string;
}

/** Expands an element and its children, leaving out those that a gate turns off. */
export async function configure(
  element: Element,
  project: Project,
  extent: Extent = {},
): Promise<Configured> {
  const { build } = project;
  const node = new Configured(element, project);
  const owner = extent.owner ?? rawAttribute(element, element.name === "property" ? "name" : "property");
  const own = { ...extent, owner };
  for (const [name, written] of element.attributes) {
    const key = name.toLowerCase();
    const isGate = key === "if" || key === "unless";
    const [value, doubt] = await build.apart(() =>
      expand(written, element, project, isGate ? { quiet: true } : own),
    );
    node.values.set(key, value);
    if (doubt) node.doubts.set(key, doubt);
    build.suspect(doubt);
  }
  node.text = extent.skipped ? element.text : String(await expand(element.text, element, project, own));
  for (const child of extent.shallow ? [] : element.children) {
    build.budget.step(child);
    const inner = { ...own, quiet: own.quiet || node.name === "condition" };
    if (await isEnabled(child, project)) node.children.push(await configure(child, project, inner));
  }
  return node;
}

/** Whether an element's `ant:if` and `ant:unless` attributes let it count. */
export async function isEnabled(element: Element, project: Project): Promise<boolean> {
  const { helper } = project;
  for (const { test, wanted, value } of element.gates) {
    const text = String(await expand(value, element, project, { quiet: true }));
    const tests: Record<string, () => boolean> = {
      true: () => toBoolean(text) === true,
      blank: () => text === "",
      set: () => helper.getProperty(text) !== undefined,
    };
    if (!Object.hasOwn(tests, test))
      fail(element, `ant:if and ant:unless know true, set and blank, but not ${test}`);
    if ((await helper.settle(tests[test] as () => boolean)) !== wanted) return false;
  }
  return true;
}

/** Expands one attribute or text of an element. */
export async function expand(
  text: string,
  element: Element,
  project: Project,
  { quiet, owner, skipped }: Extent,
): Promise<unknown> {
  const { helper, build } = project;
  if (!text) return text;
  const { file, line } = element;
  const value = await helper.expandValueAsync(text, {
    onUnset: quiet ? "keep" : "throw",
    onError(error) {
      if (!skipped || error.code !== "BUILD") project.noteUnset(error.with({ file, line }), owner);
    },
  });
  if (typeof value === "string") build.budget.spend(value.length, element);
  return value;
}
