import type { Evaluation, EvaluatorTraits, Expression, Part, PlaceholderReader } from "@propertyhelper/core";
import type { Closers } from "./closers.js";

/** How much of a body is an evaluator's, so that no default starts there: its prefix, or all of a name with filters. */
function claimedLength(body: string, { delegates = [] }: PlaceholderReader): number {
  let length = 0;
  for (const { prefix = "" } of delegates as readonly EvaluatorTraits[]) {
    if (body.startsWith(prefix)) length = Math.max(length, prefix.length);
  }
  const isFiltered =
    /^[^:|]*\|/.test(body.slice(length)) && delegates.some((it: EvaluatorTraits) => it.namesIn?.(body));
  return isFiltered ? body.length : length;
}

/** Reads what stands between a placeholder's braces: a key and, after the first `:` of its own, a default. */
export function readBody(closers: Closers, from: number, to: number, reader: PlaceholderReader): Expression {
  const { text } = closers;
  const body = text.slice(from, to);
  const firstCut = from + claimedLength(body, reader);
  const key: Part[] = [];
  let copied = from;
  let index = from;
  for (; index < to && (text[index] !== ":" || index < firstCut); index++) {
    const character = text[index];
    if (character === "$" && text[index + 1] === "{") index = closers.closerOf(index + 1);
    const escaped = character === "\\" && [":", "${"].find((it) => text.startsWith(it, index + 1));
    if (!escaped) continue;
    key.push(reader.operand(text, copied, index), escaped);
    index += escaped.length;
    copied = index + 1;
  }
  const last = reader.operand(text, copied, index);
  const fallback = index < to ? reader.operand(text, index + 1, to) : undefined;
  const mayBeKey = !body.includes("${");

  function evaluate({ name, lookup, expand }: Evaluation): unknown {
    const whole = mayBeKey && body !== name ? lookup(body) : undefined;
    // A YAML list is flattened to `hosts.0`, which Spring calls `hosts[0]`.
    const value =
      whole ?? lookup(name) ?? (name.includes("[") ? lookup(name.replace(/\[(\d+)\]/g, ".$1")) : undefined);
    return value ?? (fallback === undefined ? undefined : expand(fallback));
  }

  const name = !key.length && typeof last === "string" ? last : [...key, last];
  return { name, operands: fallback === undefined ? [] : [fallback], evaluate };
}
