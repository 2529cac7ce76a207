import type { Uncertainty } from "../api/place.js";
import type { MacroValue } from "../api/task.js";
import {
  doubtOn,
  type Passage,
  placeIn,
  type TextDoubt,
  type WrittenElement,
} from "../api/written-element.js";
import type { Budget } from "./budget.js";

/** What it costs to keep the places around one substitution, in characters. */
const PASSAGES = 64;

/** A copy of part of a macro's body, with the call's attributes and elements filled in. */
export function instantiate(
  element: WrittenElement,
  values: ReadonlyMap<string, MacroValue>,
  slots: ReadonlyMap<string, WrittenElement>,
  budget: Budget,
): WrittenElement {
  const doubts = new Map<string, TextDoubt>(element.doubts);
  const passages = new Map<string, Passage[]>();

  /** Replaces `@{name}`, and `@@` with `@`. The result follows `before`, and what is put in stands where its `@` does. */
  function substitute(key: string, written: string, source = element, before = ""): MacroValue {
    const own = passages.get(key) ?? [];
    passages.set(key, own);
    let text = before;
    let doubt: Uncertainty | undefined;
    let copied = 0;

    function copyUpTo(end: number): void {
      const start = copied;
      own.push({ from: text.length, placeOf: (index) => placeIn(source, key, start + index) });
      text += written.slice(start, end);
    }

    for (const { 0: whole, 1: name, 2: close, index } of written.matchAll(/@@|@\{([^}]*)(\}|$)/g)) {
      const value =
        name === undefined ? { text: "@" } : close ? values.get(name.toLowerCase()) : { text: whole };
      doubt ??= value?.doubt;
      budget.spend(PASSAGES + (value?.text.length ?? 0), element);
      copyUpTo(index);
      own.push({ from: text.length, placeOf: () => placeIn(source, key, index) });
      text += value?.text ?? whole.toLowerCase();
      copied = index + whole.length;
    }
    copyUpTo(written.length);
    return { text, doubt };
  }

  function fill(key: string, written: string, source?: WrittenElement, before?: string): string {
    const { text, doubt } = substitute(key, written, source, before);
    const name = key.toLowerCase();
    if (doubt) doubts.set(name, doubtOn(doubts.has(name) ? "" : written, doubt));
    return text;
  }

  budget.step(element, 1 / 2);
  let text = fill("", element.text);
  const children = element.children.flatMap((child) => {
    const slot = slots.get(child.name.toLowerCase());
    if (!slot) return instantiate(child, values, slots, budget);
    text = fill("", slot.text, slot, text);
    return slot.children.map((given) => instantiate(given, values, new Map(), budget));
  });
  const attributes = new Map(Array.from(element.attributes, ([name, value]) => [name, fill(name, value)]));
  const gates = element.gates.map((gate) => {
    const filled = substitute(gate.key, gate.value);
    return { ...gate, value: filled.text, doubt: gate.doubt ?? filled.doubt };
  });
  return {
    ...element,
    attributes,
    text,
    children,
    gates,
    passages,
    doubts: doubts.size ? doubts : undefined,
  };
}
