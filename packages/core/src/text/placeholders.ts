import { blame, locate } from "../blame.js";
import type { Call } from "../call.js";
import type { Expression } from "../expander.js";
import { checkString } from "../usage.js";
import { type Node, type OperandNode, Reader } from "./reader.js";

/** A placeholder in a text. */
export interface Placeholder {
  /** `undefined` where the name is built from values. */
  name: string | undefined;
  start: number;
  /** The index after its last character. */
  end: number;
  /** The placeholders in its name and its operands. */
  inner: Placeholder[];
}

/** The placeholders of a text, each as soon as it is read. */
export function* placeholdersIn(call: Call, text: string): Generator<Placeholder> {
  checkString("The text", text);
  try {
    for (const [, node] of new Reader(call, 0).nodes(text, 0)) yield* describe(call, node);
  } catch (error) {
    throw locate(blame(error), text);
  }
}

function describe(call: Call, node: Node): Placeholder[] {
  if (typeof node === "string") return [];
  if (node.type === "operand") return call.deeper(undefined, () => describeOperand(call, node));
  const place = { start: node.base + node.start, end: node.base + node.end };
  const describeAll = (parts: readonly unknown[]): Placeholder[] =>
    parts.flatMap((part) => describe(call, part as Node));
  if (node.type === "opaque") {
    if (!node.inner.length) return describe(call, node.read ?? "");
    // An expander may look beyond the placeholder that it reads.
    const inner = describeAll(node.inner).filter(
      ({ start, end }) => start >= place.start && end <= place.end,
    );
    return [{ name: undefined, ...place, inner }];
  }

  const { name, operands = [] }: Expression =
    typeof node.reading === "string" ? { name: node.reading } : node.reading;
  const parts = typeof name === "string" ? [name] : (name ?? []);
  const isWritten = name !== undefined && parts.every((part) => typeof part === "string");
  return [
    { name: isWritten ? parts.join("") : undefined, ...place, inner: describeAll([...parts, ...operands]) },
  ];
}

/** An operand is checked only if it is used, so a syntax error in it just ends its list. */
function describeOperand(call: Call, { text, base, start, end }: OperandNode): Placeholder[] {
  const found: Placeholder[][] = [];
  try {
    for (const [, node] of new Reader(call, base + start).nodes(call.spend(text.slice(start, end)), 0)) {
      found.push(describe(call, node));
    }
  } catch (error) {
    if (blame(error).code !== "SYNTAX") throw error;
  }
  return found.flat();
}
