import { ANT_RELEASE } from "../ant/versions.js";
import { fail } from "../api/place.js";
import type { TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

export function onlyChild(element: TaskElement): TaskElement {
  const [child, second] = element.children;
  return child && !second
    ? child
    : fail(element, `This <${element.name}> needs exactly one condition inside.`);
}

const valueIfTrue = (element: TaskElement): unknown => element.value("value") ?? "true";

export const condition = builtIn("condition", async (element, context) => {
  context.suspect(element.beyond("property value else", "*"));
  context.assign(
    element,
    "property",
    (await context.holds(onlyChild(element))) ? valueIfTrue(element) : element.value("else"),
  );
});

/** Unlike other tasks, this one overwrites. */
export const available = builtIn("available", async (element, context) => {
  context.assign(
    element,
    "property",
    (await context.holds(element)) ? valueIfTrue(element) : undefined,
    "overwrite",
  );
});

export const uptodate = builtIn("uptodate", async (element, context) => {
  context.assign(element, "property", (await context.holds(element)) ? valueIfTrue(element) : undefined);
});

export const antversion = builtIn("antversion", async (element, context) => {
  const isConditional = element.has("atleast") || element.has("exactly");
  context.assign(
    element,
    "property",
    !isConditional || (await context.holds(element)) ? ANT_RELEASE : undefined,
  );
});
