import type { Uncertainty } from "../api/place.js";
import type { MacroValue } from "../api/task.js";
import { doubtOn, type TextDoubt, type WrittenElement } from "../api/written-element.js";
import type { Budget } from "./budget.js";

/** A copy of part of a macro's body, with the call's attributes and elements filled in. */
export function instantiate(
  element: WrittenElement,
  values: ReadonlyMap<string, MacroValue>,
  slots: ReadonlyMap<string, WrittenElement>,
  budget: Budget,
): WrittenElement {
  const doubts = new Map<string, TextDoubt>(element.doubts);

  /** Replaces `@{name}`, and `@@` with `@`. */
  function substitute(written: string): { text: string; doubt: Uncertainty | undefined } {
    let doubt: Uncertainty | undefined;
    const text = written.replace(/@@|@\{([^}]*)(\}|$)/g, (whole, name: string | undefined, close: string) => {
      if (name === undefined) return "@";
      const value = close ? values.get(name.toLowerCase()) : { text: whole };
      doubt ??= value?.doubt;
      budget.spend(value?.text.length ?? 0, element);
      return value?.text ?? whole.toLowerCase();
    });
    return { text, doubt };
  }

  function fill(key: string, written: string): string {
    const { text, doubt } = substitute(written);
    if (doubt) doubts.set(key, doubtOn(doubts.has(key) ? "" : written, doubt));
    return text;
  }

  budget.step(element, 1 / 2);
  let text = fill("", element.text);
  const children = element.children.flatMap((child) => {
    const slot = slots.get(child.name.toLowerCase());
    if (!slot) return instantiate(child, values, slots, budget);
    text += fill("", slot.text);
    return slot.children.map((given) => instantiate(given, values, new Map(), budget));
  });
  const attributes = new Map(
    Array.from(element.attributes, ([name, value]) => [name, fill(name.toLowerCase(), value)]),
  );
  const gates = element.gates.map((gate) => {
    const filled = substitute(gate.value);
    return { ...gate, value: filled.text, doubt: gate.doubt ?? filled.doubt };
  });
  return { ...element, attributes, text, children, gates, doubts: doubts.size ? doubts : undefined };
}
