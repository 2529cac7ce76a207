import { blame, locate, overLimit } from "../blame.js";
import type { Call } from "../call.js";
import type { ParsePosition } from "../expander.js";
import type { ExpandOptions } from "../options.js";
import type { Registry } from "../registry.js";
import { checkString } from "../usage.js";
import type { AnyExpander } from "./expander-table.js";
import { fill, fillInner, plainValue } from "./fill.js";
import { Reader } from "./reader.js";

const PIECES_PER_CHUNK = 1024;

/** The engine needs about this much to link one piece into a string, which adds up in a long result. */
const BYTES_PER_PIECE = 64;
const LONG_RESULT = 2 ** 18;

const usedInSeries = new WeakMap<object, Pick<Call, "spent" | "produced">>();

/** Expands a whole template. With `typed`, a text that is one placeholder gives the value itself. */
export function expand(
  call: Call,
  text: string,
  options: ExpandOptions | undefined,
  typed: boolean,
): unknown {
  checkString("The text", text);
  if (options) call.configure(options);
  const series = options?.series;
  if (series) Object.assign(call, usedInSeries.get(series));
  try {
    const result = call.driver.expand(call, text, 0, typed) ?? text;
    if (series) usedInSeries.set(series, { spent: call.spent, produced: call.produced });
    return result;
  } catch (error) {
    throw locate(blame(error), text);
  }
}

/** How far the loop has come in a text. If something is thrown, the loop can go on from there. */
export interface Progress {
  /** The cursor that the expanders get. Once something is thrown, it is at the placeholder that was being filled. */
  readonly pos: ParsePosition;
  /** How many triggers it has passed since the last chunk. */
  count: number;
  /** The text before this index is in the output. */
  copied: number;
  /** The output is what went to `onChunk`, then `stored`, then `recent`. */
  stored: string;
  recent: string;
  /** The length of the output before `recent`. */
  chunked: number;
  /** Called when a placeholder has been filled, before that counts. */
  onFilled: (() => void) | undefined;
}

export const noProgress = (): Progress => ({
  pos: { index: 0 },
  count: 0,
  copied: 0,
  stored: "",
  recent: "",
  chunked: 0,
  onFilled: undefined,
});

/** A loop that is never run again keeps no progress of its own, which would show in the time of a short text. */
const START: Readonly<Progress> = noProgress();

/** The expansion loop: skip to a trigger, read the placeholder there, fill it. `text` starts at `base` in the template. */
export function expandText(
  call: Call,
  text: string,
  base: number,
  typed: boolean,
  progress?: Progress,
): unknown {
  const reader = new Reader(call, base, fillInner);
  const { limits } = call.helper;
  const limit = limits.characters - (call.enclosure ? 0 : call.produced);
  const pos = progress?.pos ?? { index: 0 };
  let { count, copied, stored, recent, chunked } = progress ?? START;
  let start = 0;
  let registry: Registry | undefined;
  let trigger: string | undefined;
  let expanders: readonly AnyExpander[] | undefined;
  try {
    for (; ; count++) {
      if (registry !== call.store.registry) {
        const { expanderTable } = call;
        registry = call.store.registry;
        trigger = expanderTable.onlyTriggerIn(text);
        expanders = trigger ? expanderTable.expandersFor(trigger) : undefined;
      }
      start = trigger ? text.indexOf(trigger, pos.index) : reader.nextTrigger(text, pos.index);
      const length = chunked + recent.length + (start < 0 ? text.length : start) - copied;
      if (length > limit) throw overLimit("characters", limits);
      if (start < 0) {
        if (!call.enclosure) call.produced += length;
        return (chunked ? stored + recent : recent) + text.slice(copied);
      }
      if (count === PIECES_PER_CHUNK) {
        stored = withChunk(call, stored, recent);
        chunked += recent.length;
        [count, recent] = [0, ""];
      }
      pos.index = start;
      const reading = reader.ask(text, pos, expanders);
      let value: unknown =
        typeof reading === "string" ? plainValue(call, reading, reader.expander) : undefined;
      if (value === undefined) {
        const node = reader.toNode(reading, text, start, pos);
        const isLone = typed && start === 0 && pos.index === text.length;
        if (node !== undefined) value = fill(call, node, isLone);
        progress?.onFilled?.();
        if (isLone) return value;
      }
      if (value === undefined) pos.index++;
      else {
        recent += text.slice(copied, start) + (value as string);
        copied = pos.index;
      }
    }
  } catch (error) {
    pos.index = start;
    if (progress) Object.assign(progress, { count, copied, stored, recent, chunked });
    throw error;
  }
}

/** The stored output with a chunk added, unless `onChunk` takes that. */
function withChunk(call: Call, stored: string, chunk: string): string {
  const { onChunk } = call.options;
  if (onChunk && !call.enclosure) {
    call.callBack(() => onChunk(chunk));
    return stored;
  }
  const isWasteful = stored.length > LONG_RESULT && chunk.length < PIECES_PER_CHUNK * BYTES_PER_PIECE;
  // Slicing makes the engine copy the pieces of a string into one.
  return stored + (isWasteful ? ` ${chunk}`.slice(1) : chunk);
}
