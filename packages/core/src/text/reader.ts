import { atOnce, blame } from "../blame.js";
import type { Call } from "../call.js";
import type { Delegate } from "../delegate.js";
import type { Expression, ParsePosition, Part, PlaceholderReader, Reading } from "../expander.js";
import type { AnyExpander } from "./expander-table.js";

/** A stretch of `text`, which itself starts at `base` in the whole template. */
interface Span {
  text: string;
  base: number;
  start: number;
  end: number;
}

/** A placeholder that has been read, and can be filled any number of times. */
export interface PlaceholderNode extends Span {
  type: "placeholder";
  expander: AnyExpander;
  reading: string | Expression;
}

/** A placeholder that `parsePropertyName` builds from the values inside it, and so has to be read at each use. */
export interface OpaqueNode extends Span {
  type: "opaque";
  /** The placeholders that went into its name. */
  inner: Node[];
  /** What was read without values, which counts if `inner` is empty. Absent if there was no placeholder after all. */
  read: Node | undefined;
}

/** A template inside a placeholder, not yet read. */
export interface OperandNode extends Span {
  type: "operand";
}

/** What reading gives. A string is literal text. */
export type Node = string | PlaceholderNode | OpaqueNode | OperandNode;

/** Expands a placeholder inside a name, for `parseNextProperty`. */
type FillInner = (reader: Reader, text: string, pos: ParsePosition) => string | undefined;

/** Reads a text with the expanders. It looks nothing up, but lets `parsePropertyName` do so if given `fillInner`. */
export class Reader implements PlaceholderReader {
  declare call: Call;
  /** The expander that gave the last reading. */
  declare expander: AnyExpander | undefined;
  /** What `parsePropertyName` has asked for inside the placeholder being read. */
  declare private inner: Node[] | undefined;
  declare private readonly base: number;
  declare private fillInner: FillInner | undefined;

  constructor(call: Call, base: number, fillInner?: FillInner) {
    this.call = call;
    this.expander = undefined;
    this.inner = undefined;
    this.base = base;
    this.fillInner = fillInner;
  }

  get delegates(): readonly Delegate[] {
    return this.call.helper.delegates;
  }

  /** Asks the expanders in turn, until one gives a reading or moves on. */
  ask(
    text: string,
    pos: ParsePosition,
    expanders = this.call.expanderTable.expandersFor(text.charAt(pos.index)),
  ): Reading | undefined {
    const start = pos.index;
    for (let index = 0; index < expanders.length; index++) {
      const expander = expanders[index] as AnyExpander;
      try {
        const reading = this.readWith(expander, text, pos);
        if (reading === undefined && pos.index === start) {
          // What this expander has met on its way is no part of the next one's placeholder.
          this.inner &&= [];
          continue;
        }
        if (!(pos.index > start && pos.index <= text.length))
          throw Error("it must move forward within the text");
        this.expander = expander;
        return reading;
      } catch (error) {
        throw this.placed(error, expander, start);
      }
    }
    return undefined;
  }

  /** What `ask` gave, as a node. An escape keeps the character after it. */
  toNode(reading: Reading | undefined, text: string, start: number, pos: ParsePosition): Node | undefined {
    if (reading === undefined) return pos.index === start ? undefined : text.charAt(pos.index++);
    if (typeof reading !== "string" && "literal" in reading) return reading.literal;
    const expander = this.expander as AnyExpander;
    return { type: "placeholder", text, base: this.base, start, end: pos.index, expander, reading };
  }

  nextTrigger(text: string, from: number): number {
    return this.call.expanderTable.nextTrigger(text, from);
  }

  readNext(text: string, pos: ParsePosition): Node | undefined {
    const { call } = this;
    try {
      call.enter(call.enclosure);
      return this.read(text, pos);
    } finally {
      call.leave(call.enclosure);
    }
  }

  /** The node at `pos`, if one starts there. Nothing is looked up. */
  read(text: string, pos: ParsePosition): Node | undefined {
    const start = pos.index;
    const { fillInner, inner: outer } = this;
    this.fillInner = this.inner = undefined;
    try {
      const node = this.toNode(this.ask(text, pos), text, start, pos);
      if (!this.inner) return node;
      // With the real values, an expander that passes here might not.
      if (node === undefined) pos.index++;
      return { type: "opaque", text, base: this.base, start, end: pos.index, inner: this.inner, read: node };
    } finally {
      this.fillInner = fillInner;
      this.inner = outer;
    }
  }

  /** The nodes from `from` on, each with the indexes between which it stands. */
  *nodes(text: string, from: number): Generator<[start: number, node: Node, end: number]> {
    const pos = { index: from };
    for (let start = this.nextTrigger(text, from); start >= 0; start = this.nextTrigger(text, pos.index)) {
      pos.index = start;
      const node = this.read(text, pos);
      if (node === undefined) pos.index++;
      else yield [start, node, pos.index];
    }
  }

  operand(text: string, start: number, end: number): Part {
    const content = text.slice(start, end);
    if (!this.call.expanderTable.hasTrigger(content)) return content;
    const operand: OperandNode = { type: "operand", text, base: this.base, start, end };
    return operand;
  }

  parseNextProperty(text: string, pos: ParsePosition, head = ""): string | undefined {
    const { call } = this;
    const { enclosure } = call;
    try {
      call.enter({ outer: enclosure, head });
      return this.fillInner ? this.fillInner(this, text, pos) : this.noteInner(text, pos);
    } finally {
      call.leave(enclosure);
    }
  }

  /** Without values, an inner placeholder stands for its name. */
  private noteInner(text: string, pos: ParsePosition): string | undefined {
    const start = pos.index;
    const [reading, inner] = this.withoutValues(() => [this.ask(text, pos), this.inner] as const);
    this.inner ??= [];
    if (reading === undefined) return undefined;
    const read = this.toNode(reading, text, start, pos) as Node;
    this.inner.push(
      inner ? { type: "opaque", text, base: this.base, start, end: pos.index, inner, read } : read,
    );
    return typeof reading === "string" ? reading : text.slice(start, pos.index);
  }

  skipNextProperty(text: string, pos: ParsePosition): boolean {
    return this.withoutValues(() => this.parseNextProperty(text, pos) !== undefined);
  }

  private withoutValues<T>(action: () => T): T {
    const { fillInner, inner } = this;
    this.fillInner = this.inner = undefined;
    try {
      return action();
    } finally {
      this.fillInner = fillInner;
      this.inner = inner;
    }
  }

  private readWith(expander: AnyExpander, text: string, pos: ParsePosition): Reading | undefined {
    const isPlaceholderExpander = expander.readPlaceholder !== undefined;
    const reading = isPlaceholderExpander
      ? expander.readPlaceholder?.(text, pos, this)
      : expander.parsePropertyName?.(text, pos, this);
    if (reading == null || typeof reading === "string") return reading ?? undefined;
    atOnce(isPlaceholderExpander ? "readPlaceholder" : "parsePropertyName", reading);
    if (isPlaceholderExpander && typeof reading === "object") return reading;
    throw Error(isPlaceholderExpander ? "it gave no reading" : "a name must be a string");
  }

  private placed(error: unknown, expander: AnyExpander, start: number): unknown {
    const { call } = this;
    if (error === call.failure) return error;
    call.failure = blame(error, expander.name).with({ offset: call.offsetOf(this.base + start) });
    return call.failure;
  }
}
