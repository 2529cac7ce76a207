import { ANT_RELEASE } from "../ant/versions.js";
import { fail } from "../api/place.js";
import type { Force, Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { rawAttribute, type WrittenElement, withOnly } from "../api/written-element.js";
import { builtIn } from "./built-in.js";

export function onlyChild(element: TaskElement): TaskElement {
  const [child, second] = element.children;
  return child && !second
    ? child
    : fail(element, `This <${element.name}> needs exactly one condition inside.`);
}

/** Expands one attribute. The `property` goes with it, so that an unset placeholder has its owner. */
async function expandOne(
  written: WrittenElement,
  key: string,
  context: TaskContext,
  quiet = false,
): Promise<unknown> {
  if (rawAttribute(written, key) === undefined) return undefined;
  const part = { ...withOnly(written, (it) => it === key || it === "property"), children: [] };
  return (await context.expand(part, { quiet }))?.value(key);
}

/** A task that sets its `property` to its `value` if a test holds, and otherwise to any `else`. */
function chooser(
  name: string,
  testOf: (element: TaskElement, context: TaskContext) => TaskElement,
  force?: Force,
): Task {
  async function run({ written }: TaskElement, context: TaskContext): Promise<void> {
    const isChoice = (key: string): boolean => key === "value" || (key === "else" && name === "condition");
    const element = (await context.expand(withOnly(written, (key) => !isChoice(key)))) as TaskElement;
    const holds = await context.holds(testOf(element, context));
    const [chosen, other] = holds ? ["value", "else"] : ["else", "value"];
    // Ant expands both, but what is unset or uncertain in the other does not matter.
    if (isChoice(other)) await expandOne(written, other, context.fork(), true);
    const value = isChoice(chosen) ? await expandOne(written, chosen, context) : undefined;
    context.assign(element, "property", value ?? (holds ? "true" : undefined), force);
  }
  return builtIn(name, run, "nothing");
}

export const condition = chooser("condition", (element, context) => {
  context.suspect(element.beyond("property", "*"));
  return onlyChild(element);
});

/** Unlike other tasks, this one overwrites. */
export const available = chooser("available", (element) => element, "overwrite");

export const uptodate = chooser("uptodate", (element) => element);

export const antversion = builtIn("antversion", async (element, context) => {
  const isConditional = element.has("atleast") || element.has("exactly");
  context.assign(
    element,
    "property",
    !isConditional || (await context.holds(element)) ? ANT_RELEASE : undefined,
  );
});
