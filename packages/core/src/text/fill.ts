import { atOnce, blame, isPromise, letGo } from "../blame.js";
import type { Call } from "../call.js";
import type { Expander, Expression, ParsePosition, Part } from "../expander.js";
import { evaluatorsIn } from "../lookup.js";
import { PropertyError } from "../property-error.js";
import { checkHasText } from "../values.js";
import { isVerbatim } from "../verbatim.js";
import { type Node, type OpaqueNode, type PlaceholderNode, Reader } from "./reader.js";
import { placeOf, replaceUnset } from "./unset.js";

/** What expanding a value costs besides its length, so that values which multiply to nothing reach the limit too. */
const CHARACTERS_PER_EXPANSION = 16;

/** The text of a stored property that no delegate or option has a say in. It spares all of `fill`. */
export function plainValue(call: Call, name: string, expander: Expander | undefined): string | undefined {
  if (!call.isPlain) return undefined;
  const { slots, registry } = call.store;
  const slot = slots.get(name);
  if (slot?.plainIn !== registry || typeof slot.value !== "string") return undefined;
  if (!expander?.expandsValues) return slot.value;
  slot.hasTrigger ??= registry.expanderTable.hasTrigger(slot.value);
  return slot.hasTrigger ? undefined : slot.value;
}

/**
 * What a node becomes: text or, with `typed`, the value as it is.
 * A placeholder that is kept gives its own text or, with `typed`, `undefined`.
 */
export function fill(call: Call, node: Node, typed: boolean): unknown {
  if (typeof node === "string") return node;
  if (node.type === "operand") {
    const text = call.spend(node.text.slice(node.start, node.end));
    return call.driver.expand(call, text, node.base + node.start, typed);
  }
  if (node.type === "opaque") return readAgain(call, node, typed);
  try {
    const name = nameOf(call, node.reading);
    let value: unknown;
    if (typeof node.reading !== "string" && node.reading.evaluate) value = evaluate(call, node, name);
    else if (node.expander.expandsValues) value = lookUpFor(call, node, name);
    else value = call.driver.lookUp(call, name, true);
    return present(call, node, name, value, typed);
  } catch (error) {
    return recover(call, node, error, typed);
  }
}

/** What a placeholder becomes, once its value is known. */
export function present(
  call: Call,
  node: PlaceholderNode,
  name: string,
  found: unknown,
  typed: boolean,
): unknown {
  const value = found ?? replaceUnset(call, node, name);
  if (value == null) return typed ? undefined : node.text.slice(node.start, node.end);
  if (isVerbatim(value)) return value.toString();
  return typed ? value : toText(call, value, name);
}

/** Reads and fills a placeholder inside a name, for `parseNextProperty`. */
export function fillInner(reader: Reader, text: string, pos: ParsePosition): string | undefined {
  const { call } = reader;
  const start = pos.index;
  const reading = reader.ask(text, pos);
  if (reading === undefined) return undefined;
  return call.spend(fill(call, reader.toNode(reading, text, start, pos) as Node, false) as string);
}

/** What an operand becomes, or a part of a name of which `head` is built so far. */
function fillPart(call: Call, part: Part, typed: boolean, head?: string): unknown {
  const node = part as Node;
  if (typeof node === "string") return node;
  const isName = node.type === "placeholder" && typeof node.reading === "string";
  const value =
    (isName ? plainValue(call, node.reading as string, node.expander) : undefined) ??
    call.deeper({ outer: call.enclosure, head }, (call) => fill(call, node, typed));
  return typeof value === "string" ? call.spend(value) : value;
}

function readAgain(call: Call, { text, base, start, end }: OpaqueNode, typed: boolean): unknown {
  const reader = new Reader(call, base, fillInner);
  const pos = { index: start };
  const node = reader.toNode(reader.ask(text, pos), text, start, pos);
  return node === undefined ? text.slice(start, end) : fill(call, node, typed);
}

function nameOf(call: Call, reading: string | Expression): string {
  const parts = typeof reading === "string" ? reading : (reading.name ?? "");
  if (typeof parts === "string") return parts;
  let name = "";
  for (const part of parts) name += fillPart(call, part, false, name);
  return name;
}

function evaluate(call: Call, node: PlaceholderNode, name: string): unknown {
  try {
    const value = (node.reading as Expression).evaluate?.({
      name,
      owner: call.owner,
      lookup: (asked) => lookUpFor(call, node, asked),
      expand: (operand) => fillPart(call, operand, false) as string,
      value: (operand) => fillPart(call, operand, true),
    });
    return atOnce("its expression", value);
  } catch (error) {
    throw error === call.failure ? error : blame(error, node.expander.name, name);
  }
}

/** Looks a name up and, in a syntax that says so, expands its value in turn. */
function lookUpFor(call: Call, node: PlaceholderNode, name: string): unknown {
  const plain = plainValue(call, name, node.expander);
  if (plain !== undefined) return plain;
  const value = call.driver.lookUp(call, name, true);
  if (!node.expander.expandsValues || typeof value !== "string") return value;
  if (!call.expanderTable.hasTrigger(value)) return value;
  if (
    call.step(
      "read",
      ["expanded", name],
      (call) => isExpanded(call, name, value) || isData(call, name, value),
    )
  )
    return value;
  checkCycle(call, name);
  call.spend(value, CHARACTERS_PER_EXPANSION);
  const enclosure = { outer: call.enclosure, expanding: { name, offset: node.base + node.start } };
  return call.spend(call.deeper(enclosure, (call) => call.driver.expand(call, value, 0, false) as string));
}

function isExpanded({ store, scope }: Call, name: string, value: string): boolean {
  const slot = store.slots.get(name);
  return Boolean((slot?.isExpanded && slot.value === value) || scope?.isExpanded?.(name, value));
}

/** Whether a value is a secret store's, or the result of an expression. A store with no prefix must be asked if it is. */
function isData(call: Call, name: string, value: string): boolean {
  return evaluatorsIn(call.store.registry, name).some(
    (it) => it.namesIn?.(name) || (it.secret && (it.prefix || call.driver.ask(call, it, name) === value)),
  );
}

function checkCycle(call: Call, name: string): void {
  const path = [name];
  for (let it = call.enclosure; it; it = it.outer) {
    if (!it.expanding) continue;
    path.unshift(it.expanding.name);
    if (it.expanding.name !== name) continue;
    throw new PropertyError("CIRCULAR", `The definition is circular (${path.join(" -> ")}).`, {
      property: name,
    });
  }
}

function toText(call: Call, value: unknown, name: string): string {
  const isObject = typeof value === "object" || typeof value === "function";
  const text = isObject ? call.callBack(() => objectToText(call, value, name)) : String(value);
  const { escape: escaper } = call;
  // Only what goes into the output is escaped, and so just once.
  if (!escaper || call.enclosure) return text;
  const escaped = call.callBack(() => atOnce("escape", escaper(text)));
  if (escaped == null) throw Error("escape gave no text");
  return `${escaped}`;
}

/** An object in the helper's table is there to be printed, but one in a call's values or scope is most likely a record. */
function objectToText({ values, scope, store }: Call, object: unknown, property: string): string {
  if (isPromise(object)) {
    letGo(object);
    const reason = "A promise cannot be part of a text; await it first, or give it from an evaluator.";
    throw new PropertyError("TYPE", reason, { property });
  }
  checkHasText(object, property, Boolean(values || scope) && store.slots.get(property)?.value !== object);
  return String(object);
}

/** Gives an error its place and throws it, or hands it to `onError` and keeps the placeholder. */
export function recover(
  call: Call,
  node: PlaceholderNode,
  cause: unknown,
  typed: boolean,
): string | undefined {
  if (cause === call.failure) throw cause;
  const { onError } = call.options;
  const error = blame(cause);
  const place = placeOf(call, node);
  if (onError && error.code !== "LIMIT" && error.code !== "ABORTED") {
    call.callBack(() => onError(error.with(place)));
    return typed ? undefined : place.reference;
  }
  call.failure = error.owner === undefined ? error.with(place) : error;
  throw call.failure;
}
