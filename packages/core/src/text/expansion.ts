import { blame, locate, overLimit } from "../blame.js";
import type { Call } from "../call.js";
import type { ParsePosition } from "../expander.js";
import type { ExpandOptions } from "../options.js";
import { checkString } from "../usage.js";
import { fill, fillInner, plainValue } from "./fill.js";
import { Reader } from "./reader.js";
import type { Syntax } from "./syntax.js";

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
  call.configure(options);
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

/** The expansion loop: skip to a trigger, fill the placeholder there, add its value to the output. */
export function expandText(call: Call, text: string, base: number, typed: boolean): unknown {
  const expansion = new Expansion(call, text, base, typed);
  while (expansion.seek()) expansion.add(expansion.fill());
  return expansion.result();
}

/** One pass over a text, which starts at `base` in the template. Only `add` moves it on. */
export class Expansion {
  declare readonly reader: Reader;
  /** The index of the trigger that `seek` has found. */
  declare start: number;
  declare private readonly text: string;
  declare private readonly typed: boolean;
  declare private readonly pos: ParsePosition;
  /** The text before this index is in the output. */
  declare private copied: number;
  /** The output is what went to `onChunk`, then `stored`, then `recent`. */
  declare private stored: string;
  declare private recent: string;
  declare private pieces: number;
  /** The length of the output before `recent`. */
  declare private chunked: number;
  /** How long `recent` may become. */
  declare private room: number;
  declare private syntax: Syntax | undefined;
  declare private trigger: string | undefined;
  /** The value of a text that is one placeholder. */
  declare private lone: { value: unknown } | undefined;

  constructor(call: Call, text: string, base: number, typed: boolean) {
    this.reader = new Reader(call, base, fillInner);
    this.start = 0;
    this.text = text;
    this.typed = typed;
    this.pos = { index: 0 };
    this.copied = 0;
    this.stored = "";
    this.recent = "";
    this.pieces = 0;
    this.chunked = 0;
    this.room = call.helper.limits.characters - (call.enclosure ? 0 : call.produced);
    this.syntax = undefined;
    this.trigger = undefined;
    this.lone = undefined;
  }

  /** Finds the next character that could start a placeholder, and tells whether there is one. All before it must fit. */
  seek(): boolean {
    const { text } = this;
    const { call } = this.reader;
    const { syntax } = call;
    if (this.pieces === PIECES_PER_CHUNK) this.storeChunk();
    if (syntax !== this.syntax) {
      this.syntax = syntax;
      this.trigger = syntax.onlyTriggerIn(text);
    }
    this.start = this.trigger ? text.indexOf(this.trigger, this.start) : syntax.nextTrigger(text, this.start);
    const end = this.start < 0 ? text.length : this.start;
    if (this.recent.length + end - this.copied > this.room) throw overLimit("characters", call.helper.limits);
    return this.start >= 0;
  }

  /** Reads what stands there, and gives what it becomes. */
  fill(): unknown {
    const { reader, text, pos, start } = this;
    pos.index = start;
    const reading = reader.ask(text, pos, this.trigger);
    const plain = typeof reading === "string" ? plainValue(reader.call, reading, reader.expander) : undefined;
    if (plain !== undefined) return plain;
    const node = reader.toNode(reading, text, start, pos);
    return node === undefined ? undefined : fill(reader.call, node, this.isLone());
  }

  /** Puts what `fill` gave in place of what it read, and moves on. */
  add(value: unknown): void {
    const { start } = this;
    const end = this.pos.index;
    if (end === start) {
      this.start++;
      return;
    }
    if (this.isLone()) this.lone = { value };
    else this.recent += this.text.slice(this.copied, start) + (value as string);
    this.start = this.copied = end;
    this.pieces++;
  }

  /** The output that `onChunk` has not had. A lone placeholder gives its value, or `undefined` if it is kept. */
  result(): unknown {
    if (this.lone) return this.lone.value;
    const { call } = this.reader;
    const rest = this.recent + this.text.slice(this.copied);
    if (!call.enclosure) call.produced += this.chunked + rest.length;
    return this.stored + rest;
  }

  private isLone(): boolean {
    return this.typed && this.start === 0 && this.pos.index === this.text.length;
  }

  private storeChunk(): void {
    const { stored, recent } = this;
    const { call } = this.reader;
    const { onChunk } = call.options;
    if (onChunk && !call.enclosure) call.callBack(() => onChunk(recent));
    else {
      const isWasteful = stored.length > LONG_RESULT && recent.length < PIECES_PER_CHUNK * BYTES_PER_PIECE;
      // Slicing makes the engine copy the pieces of a string into one.
      this.stored += isWasteful ? ` ${recent}`.slice(1) : recent;
    }
    this.chunked += recent.length;
    this.room -= recent.length;
    this.recent = "";
    this.pieces = 0;
  }
}
