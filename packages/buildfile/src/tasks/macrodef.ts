import { fail } from "../api/place.js";
import type { MacroValue, Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { sequence } from "./containers.js";

/** A macro's attributes, or its text, by name in lower case. */
type Values = Map<string, MacroValue>;

export const macrodef = builtIn(
  "macrodef",
  async ({ written }, context) => {
    const sequential =
      written.children.find(({ name }) => name === "sequential") ??
      fail(written, "This <macrodef> needs a <sequential> inside.");
    const reader = context.fork();
    const head = { ...written, children: written.children.filter((child) => child !== sequential) };
    const macro = (await reader.expand(head, { quiet: true })) as TaskElement;
    // A default carries its own doubt to where it is used.
    context.suspect(macro.doubtOf("name")?.cause);
    context.define({ ...callOf(macro, sequential), name: macro.need("name"), namespace: macro.get("uri") });
  },
  "nothing",
);

function callOf(macro: TaskElement, sequential: WrittenElement): Task {
  let running = 0;
  async function run({ written: call }: TaskElement, context: TaskContext): Promise<void> {
    // Only the gates that are ignored here would end its recursion, and one round shows all that it sets.
    if (context.isHypothetical && running > 1) return;
    const { children } = context.instantiate(
      sequential,
      await valuesOf(macro, call, context),
      slotsOf(macro, call),
    );
    try {
      running++;
      await context.runWith(sequence, { ...call, children });
    } finally {
      running--;
    }
  }
  return builtIn(macro.need("name"), run, "nothing");
}

const nameOf = (element: TaskElement): string => element.need("name").toLowerCase();

/** An element with nothing but a text, to have that expanded or filled in. It may be written as an `attribute`. */
const holding = (text: string, place: WrittenElement, attribute?: string): WrittenElement => ({
  ...place,
  attributes: new Map(),
  gates: [],
  children: [],
  doubts: undefined,
  passages: new Map([
    ["", [...(place.passages ?? [])].find(([key]) => key.toLowerCase() === attribute)?.[1] ?? []],
  ]),
  text,
});

async function valuesOf(macro: TaskElement, call: WrittenElement, context: TaskContext): Promise<Values> {
  const values: Values = new Map();
  for (const attribute of macro.all("attribute")) {
    const name = nameOf(attribute);
    const written = rawAttribute(call, name);
    if (written === undefined) {
      const fallback =
        attribute.get("default") ?? fail(call, `This <${call.name}> needs the attribute ${name}.`);
      const { text, doubts } = context.instantiate(holding(fallback, call), values);
      values.set(name, { text, doubt: (attribute.doubtOf("default") ?? doubts?.get(""))?.cause });
      continue;
    }
    const reader = context.fork();
    const text = attribute.flag("doubleexpanding", true)
      ? (await reader.expand(holding(written, call, name), { quiet: true }))?.text
      : written;
    values.set(name, { text: text ?? "", doubt: reader.ownDoubt ?? call.doubts?.get(name)?.cause });
  }
  const stray = [...call.attributes.keys()].find(
    (it) => !values.has(it.toLowerCase()) && !/^(id|description|taskname)$/i.test(it),
  );
  if (stray)
    fail(
      call,
      `The macro <${call.name}> has no attribute ${stray}. Remove it, or declare it in the <macrodef>.`,
    );

  const [slot] = macro.all("text");
  if (!slot)
    return call.text.trim()
      ? fail(
          call,
          `The macro <${call.name}> takes no text. Remove it, or declare a <text> in the <macrodef>.`,
        )
      : values;
  const text =
    call.text ||
    (slot.get("default") ??
      (slot.flag("optional") ? "" : fail(call, `This <${call.name}> needs text inside.`)));
  const doubt = (call.text ? call.doubts?.get("") : slot.doubtOf("default"))?.cause;
  return values.set(nameOf(slot), { text: slot.flag("trim") ? text.trim() : text, doubt });
}

/** What the call puts in place of each of the macro's elements. */
function slotsOf(macro: TaskElement, call: WrittenElement): Map<string, WrittenElement> {
  const slots = new Map<string, WrittenElement>();
  for (const slot of macro.all("element")) {
    const name = nameOf(slot);
    const implicit = call.children.length ? { ...call, text: "" } : undefined;
    const given = slot.flag("implicit")
      ? implicit
      : call.children.find((child) => child.name.toLowerCase() === name);
    if (!given && !slot.flag("optional"))
      fail(call, `This <${call.name}> needs the element <${name}> inside.`);
    slots.set(name, given ?? holding("", call));
  }
  const stray = call.children.find((child) => !slots.has(child.name.toLowerCase()));
  if (stray && !macro.all("element").some((slot) => slot.flag("implicit")))
    fail(
      stray,
      `The macro <${call.name}> has no element <${stray.name}>. Remove it, or declare it in the <macrodef>.`,
    );
  return slots;
}
