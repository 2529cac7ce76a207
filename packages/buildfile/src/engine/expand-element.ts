import { PropertyError, toBoolean } from "@propertyhelper/core";
import { detailsAt, fail } from "../api/place.js";
import type { ExpandElementOptions } from "../api/task.js";
import { ExpandedElement } from "../api/task-element.js";
import { doubtOn, ownerOf, placeIn, type WrittenElement } from "../api/written-element.js";
import { isPlainText } from "./plain-text.js";
import type { Step } from "./step.js";

/** How much of an element to expand. */
interface Extent extends ExpandElementOptions {
  /** The property whose value the placeholders are in. */
  owner?: string;
}

/** Expands an element and its children, leaving out those that a gate turns off. */
export async function expandElement(
  element: WrittenElement,
  step: Step,
  extent: Extent = {},
): Promise<ExpandedElement> {
  const { basedir, build, helper } = step.project;
  const expanded = new ExpandedElement(element, basedir);
  const { shallow, skipped, owner = ownerOf(element) } = extent;
  const quiet = extent.quiet || comesTooLate(element, step);
  const own = { quiet, skipped, owner };
  for (const [name, written] of element.attributes) {
    const key = name.toLowerCase();
    const part = isPlainText(written, helper) ? undefined : step.part();
    const fromMacro = element.doubts?.get(key);
    const isGate = key === "if" || key === "unless";
    const value = part
      ? await expandText(written, name, element, part, isGate ? { quiet: true } : own)
      : written;
    if (!part) build.budget.spend(written.length, element);
    expanded.setAttribute(name, value, fromMacro ?? (part?.ownDoubt && doubtOn(written, part.ownDoubt)));
    step.suspect(fromMacro?.cause);
  }
  step.suspect(element.doubts?.get("")?.cause);
  expanded.text =
    skipped || !element.text ? element.text : String(await expandText(element.text, "", element, step, own));
  for (const child of shallow ? [] : element.children) {
    build.budget.step(child);
    const inner = { skipped, owner, quiet: quiet || expanded.kind === "condition" };
    if (await isEnabled(child, step)) expanded.children.push(await expandElement(child, step, inner));
  }
  return expanded;
}

/** Whether an element defines a property that is sure to have its value already, so that its own is not used. */
function comesTooLate(element: WrittenElement, { project: { ledger }, situation }: Step): boolean {
  // Inside another task, a <property> is a parameter.
  const isTask = element.name === situation.element.name;
  const name =
    isTask && /^(property|condition|uptodate|basename|dirname)$/.test(element.name) && ownerOf(element);
  return Boolean(name && ledger.isSet(name) && !ledger.doubtOf(name));
}

/** Whether an element's `ant:if` and `ant:unless` attributes let it count. */
export async function isEnabled(element: WrittenElement, step: Step): Promise<boolean> {
  for (const { key, test, wanted, value, doubt } of element.gates) {
    const { helper } = step.context;
    const text = String(await expandText(value, key, element, step, { quiet: true }));
    const tests: Record<string, () => boolean> = {
      true: () => toBoolean(text) === true,
      blank: () => text === "",
      set: () => helper.getProperty(text) !== undefined,
    };
    if (!Object.hasOwn(tests, test))
      fail(
        element,
        `The namespaces ant:if and ant:unless have no attribute ${test}. Write true, set or blank.`,
      );
    step.suspect(doubt);
    if ((await helper.settle(tests[test] as () => boolean, step.project.build.waiting)) !== wanted)
      return false;
  }
  return true;
}

/** Expands the attribute `key` of an element, or with the key `""` its text. */
export async function expandText(
  text: string,
  key: string,
  element: WrittenElement,
  step: Step,
  { quiet, owner, skipped }: Extent,
): Promise<unknown> {
  const { build, helper } = step.project;
  if (isPlainText(text, helper)) {
    build.budget.spend(text.length, element);
    return text;
  }
  const placeOf = (index: number) => placeIn(element, key, index);
  const value = await step.context.helper
    .expandValueAsync(text, {
      signal: build.waiting.signal,
      concurrency: build.waiting.concurrency,
      onUnset: "keep",
      onMissing: quiet ? undefined : (missing) => step.noteUnset(missing, placeOf, owner),
      onError(error) {
        if (!skipped || error.code !== "BUILD") throw error;
      },
    })
    .catch((error) => {
      const isAtPlaceholder = error instanceof PropertyError && error.offset !== undefined;
      throw isAtPlaceholder ? error.with(detailsAt(placeOf(error.offset))) : error;
    });
  if (typeof value === "string") build.budget.spend(value.length, element);
  return value;
}
