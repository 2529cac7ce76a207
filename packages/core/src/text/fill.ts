import { inOrder } from "../async/in-order.js";
import { blame } from "../blame.js";
import type { Call } from "../call.js";
import type { Expander, Expression, ParsePosition, Part } from "../expander.js";
import { lookupOf } from "../lookup.js";
import { PropertyError } from "../property-error.js";
import { checkHasText } from "../values.js";
import { expandText } from "./expand.js";
import { type Node, type OpaqueNode, type PlaceholderNode, Reader } from "./reader.js";
import { placeOf, replaceUnset } from "./unset.js";

/** What expanding a value costs besides its length, so that values which multiply to nothing reach the limit too. */
const CHARACTERS_PER_EXPANSION = 16;

/** The text of a stored property that no delegate, option or subclass has a say in. It spares all of `fill`. */
export function plainValue(call: Call, name: string, expander: Expander | undefined): string | undefined {
  if (!call.isPlain || call.journal) return undefined;
  const { slots, registry } = call.store;
  const slot = slots.get(name);
  if (slot?.plainIn !== registry || typeof slot.value !== "string") return undefined;
  if (!expander?.expandsValues) return slot.value;
  slot.hasTrigger ??= registry.syntax.hasTrigger(slot.value);
  return slot.hasTrigger ? undefined : slot.value;
}

/** What a node becomes: text or, with `typed`, the value as it is. A placeholder that is kept gives its own text. */
export function fill(call: Call, node: Node, typed: boolean): unknown {
  if (typeof node === "string") return node;
  if (node.type === "operand")
    return expandText(call, call.spend(node.text.slice(node.start, node.end)), node.base + node.start, false);
  if (node.type === "opaque") return readAgain(call, node, typed);
  try {
    const name = nameOf(call, node.reading);
    let value: unknown;
    if (typeof node.reading !== "string" && node.reading.evaluate) value = evaluate(call, node, name);
    else value = node.expander.expandsValues ? lookUpFor(call, node, name) : lookupOf(call)(call, name, true);
    value ??= replaceUnset(call, node, name);
    if (value == null) return node.text.slice(node.start, node.end);
    return typed ? value : toText(call, value, name);
  } catch (error) {
    return recover(call, node, error);
  }
}

/** Reads and fills a placeholder inside a name, for `parseNextProperty`. */
export function fillInner(reader: Reader, text: string, pos: ParsePosition): string | undefined {
  const { call } = reader;
  const start = pos.index;
  const reading = reader.ask(text, pos);
  if (reading === undefined) return undefined;
  const plain = typeof reading === "string" ? plainValue(call, reading, reader.expander) : undefined;
  return call.spend(plain ?? (fill(call, reader.toNode(reading, text, start, pos) as Node, false) as string));
}

/** The text of a part of a name, where `head` is the name so far, or of an operand. */
function fillPart(call: Call, part: Part, head?: string): string {
  if (typeof part === "string") return part;
  return call.spend(
    call.deeper({ outer: call.enclosure, head }, (call) => fill(call, part as Node, false) as string),
  );
}

function readAgain(call: Call, { text, base, start, end }: OpaqueNode, typed: boolean): unknown {
  const reader = new Reader(call, base, fillInner);
  const pos = { index: start };
  const node = reader.toNode(reader.ask(text, pos), text, start, pos);
  return node === undefined ? text.slice(start, end) : fill(call, node, typed);
}

function nameOf(call: Call, reading: string | Expression): string {
  const name = typeof reading === "string" ? reading : (reading.name ?? "");
  if (typeof name === "string") return name;
  return inOrder(call, name, "", (call, head, part) => head + fillPart(call, part, head));
}

function evaluate(call: Call, node: PlaceholderNode, name: string): unknown {
  try {
    return (node.reading as Expression).evaluate?.({
      name,
      lookup: (asked) => lookUpFor(call, node, asked),
      expand: (operand) => fillPart(call, operand),
    });
  } catch (error) {
    throw call.isWaiting || error === call.failure ? error : blame(error, node.expander.name, name);
  }
}

/** Looks a name up and, in a syntax that says so, expands its value in turn. */
function lookUpFor(call: Call, node: PlaceholderNode, name: string): unknown {
  const plain = plainValue(call, name, node.expander);
  if (plain !== undefined) return plain;
  const value = lookupOf(call)(call, name, true);
  if (!node.expander.expandsValues || typeof value !== "string") return value;
  if (!call.syntax.hasTrigger(value) || isExpanded(call, name, value)) return value;
  checkCycle(call, name);
  call.spend(value, CHARACTERS_PER_EXPANSION);
  const expanding = { name, offset: node.base + node.start };
  return call.spend(
    call.deeper({ outer: call.enclosure, expanding }, (call) => expandText(call, value, 0, false) as string),
  );
}

function isExpanded({ store, scope }: Call, name: string, value: string): boolean {
  const slot = store.slots.get(name);
  return Boolean((slot?.isExpanded && slot.value === value) || scope?.isExpanded?.(name, value));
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
  const text =
    typeof value === "object" ? call.callBack(() => objectToText(call, value, name)) : String(value);
  const { escape: escaper } = call.options;
  // Only what goes into the output is escaped, and so just once.
  return escaper && !call.enclosure ? `${call.callBack(() => escaper(text))}` : text;
}

/** An object in the helper's table is there to be printed, but one in a call's values is most likely a record. */
function objectToText({ values, store }: Call, object: unknown, name: string): string {
  if (values && store.slots.get(name)?.value !== object) checkHasText(object, name);
  return String(object);
}

/** Gives an error its place and throws it, or hands it to `onError` and keeps the placeholder. */
function recover(call: Call, node: PlaceholderNode, cause: unknown): string {
  const wait = call.journal?.wait;
  if (wait && (typeof node.reading !== "string" || node.expander.expandsValues)) wait.isLast = false;
  if (wait || cause === call.failure) throw cause;
  const { onError } = call.options;
  const error = blame(cause);
  const place = placeOf(call, node);
  if (onError && error.code !== "LIMIT" && error.code !== "ABORTED") {
    call.callBack(() => onError(error.with(place)));
    return place.reference;
  }
  call.failure = error.owner === undefined ? error.with(place) : error;
  throw call.failure;
}
