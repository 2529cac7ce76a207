import { configure, expand } from "../configure.js";
import type { Configured } from "../configured.js";
import { executeAll } from "../execute.js";
import { fail } from "../place.js";
import type { Project } from "../project.js";
import { type Element, keyOf, rawAttribute } from "../xml/element.js";

/** A macro's attributes, or its text, by name in lower case. */
type Values = Map<string, string>;

export async function macrodef(element: Element, project: Project): Promise<void> {
  const { build, definitions } = project;
  const body =
    element.children.find(({ name }) => name === "sequential") ??
    fail(element, "<macrodef> needs a <sequential>");
  const [macro, ownDoubt] = await build.apart(() =>
    configure({ ...element, children: element.children.filter((child) => child !== body) }, project, {
      quiet: true,
    }),
  );
  const key = keyOf({ namespace: macro.get("uri"), name: macro.need("name") });
  const doubt = build.doubt ?? ownDoubt;
  let running = 0;

  definitions.set(key, async (call, caller) => {
    // Only the gates that a phantom ignores would end its recursion, and one round shows all that it sets.
    if (build.phantom && running > 1) return;
    build.suspect(doubt);
    const values = await valuesOf(macro, call, caller);
    const tasks = instantiate(body, values, slotsOf(macro, call), caller).children;
    try {
      running++;
      await build.descend("macros", call, () => executeAll(tasks, caller));
    } finally {
      running--;
    }
  });
}

const nameOf = (node: Configured): string => node.need("name").toLowerCase();

async function valuesOf(macro: Configured, call: Element, project: Project): Promise<Values> {
  const values: Values = new Map();
  for (const attribute of macro.all("attribute")) {
    const name = nameOf(attribute);
    const written = rawAttribute(call, name);
    const isExpanded = written !== undefined && attribute.flag("doubleexpanding", true);
    const given = isExpanded ? String(await expand(written, call, project, { quiet: true })) : written;
    const fallback = (): string =>
      attribute.get("default") ?? fail(call, `<${call.name}> needs the attribute ${name}`);
    values.set(name, given ?? substitute(fallback(), values, call, project));
  }
  const stray = [...call.attributes.keys()].find(
    (it) => !values.has(it.toLowerCase()) && !/^(id|description|taskname)$/i.test(it),
  );
  if (stray) fail(call, `<${call.name}> has no attribute ${stray}`);

  const [slot] = macro.all("text");
  if (!slot) return call.text.trim() ? fail(call, `<${call.name}> takes no text`) : values;
  const text =
    call.text ||
    (slot.get("default") ?? (slot.flag("optional") ? "" : fail(call, `<${call.name}> needs text`)));
  return values.set(nameOf(slot), slot.flag("trim") ? text.trim() : text);
}

/** What the call puts in place of each of the macro's elements. */
function slotsOf(macro: Configured, call: Element): Map<string, Pick<Element, "text" | "children">> {
  const slots = new Map<string, Pick<Element, "text" | "children">>();
  for (const slot of macro.all("element")) {
    const name = nameOf(slot);
    const implicit = call.children.length ? { text: "", children: call.children } : undefined;
    const given = slot.flag("implicit")
      ? implicit
      : call.children.find((child) => child.name.toLowerCase() === name);
    if (!given && !slot.flag("optional")) fail(call, `<${call.name}> needs the element <${name}>`);
    slots.set(name, given ?? { text: "", children: [] });
  }
  const stray = call.children.find((child) => !slots.has(child.name.toLowerCase()));
  if (stray && !macro.all("element").some((slot) => slot.flag("implicit")))
    fail(stray, `<${call.name}> has no element <${stray.name}>`);
  return slots;
}

/** A copy of part of the body, with the call's attributes and elements filled in. */
function instantiate(
  element: Element,
  values: Values,
  slots: ReturnType<typeof slotsOf>,
  project: Project,
): Element {
  const fill = (text: string): string => substitute(text, values, element, project);
  project.build.budget.step(element, 1 / 2);
  let text = fill(element.text);
  const children = element.children.flatMap((child) => {
    const slot = slots.get(child.name.toLowerCase());
    if (!slot) return instantiate(child, values, slots, project);
    text += fill(slot.text);
    return slot.children.map((given) => instantiate(given, values, new Map(), project));
  });
  const attributes = new Map(Array.from(element.attributes, ([name, value]) => [name, fill(value)]));
  return {
    ...element,
    attributes,
    text,
    children,
    gates: element.gates.map((gate) => ({ ...gate, value: fill(gate.value) })),
  };
}

/** Replaces `@{name}`, and `@@` with `@`. */
function substitute(text: string, values: Values, place: Element, project: Project): string {
  return text.replace(/@@|@\{([^}]*)(\}|$)/g, (whole, name: string | undefined, close: string) => {
    if (name === undefined) return "@";
    const value = close ? (values.get(name.toLowerCase()) ?? whole.toLowerCase()) : whole;
    project.build.budget.spend(value.length, place);
    return value;
  });
}
