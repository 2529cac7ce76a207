import { type ParseNextProperty, type ParsePosition, type Part, PropertyError } from "@propertyhelper/core";
import type { Syntax } from "./syntax.js";
import { markUnmatched } from "./unmatched.js";

/** A placeholder that holds others: where those start, and where its closer does. */
interface Shape {
  inner: number[];
  close: number;
}

type InnerReader<Inner> = (text: string, pos: ParsePosition, before: (Inner | string)[]) => Inner | undefined;

/**
 * Finds one syntax's placeholders in one text. It decides from the text alone whether an opener starts a
 * placeholder, and only then expands what is inside, so prose causes no lookups and values cannot move a closer.
 */
export class Scanner {
  readonly text: string;
  readonly #syntax: Syntax;
  readonly #parser: ParseNextProperty;
  /** Each enclosing name would measure an inner one again, which takes exponential time. */
  readonly #shapes = new Map<number, Shape | undefined>();
  /** The last search for a closer, so that a run of openers shares one. */
  #search = { from: Infinity, found: -1 };
  #literal = { from: 0, to: 0 };
  #unmatched: { from: number; marks: Uint8Array } | undefined;

  constructor(syntax: Syntax, text: string, parser: ParseNextProperty) {
    this.#syntax = syntax;
    this.text = text;
    this.#parser = parser;
  }

  /** Drops an escape, and keeps the whole opener after it literal. */
  skipEscape(pos: ParsePosition): undefined {
    if (this.#isLiteral(pos.index)) return;
    const to = pos.index + (this.#syntax.escaped as string).length;
    pos.index = to - this.#syntax.open.length;
    this.#literal = { from: pos.index, to };
  }

  /** The parts of the name whose opener is at `pos`, if it is one. `readInner` gives that of an inner placeholder. */
  readName<Inner extends Part>(
    pos: ParsePosition,
    readInner: InnerReader<Inner>,
  ): (Inner | string)[] | undefined {
    const { open, close, trim } = this.#syntax;
    const start = pos.index;
    if (this.#isLiteral(start)) return undefined;
    const shape = this.#shapes.has(start) ? this.#shapes.get(start) : this.#measure(pos);
    pos.index = start;
    if (!shape) return undefined;

    const [text, cursor] = this.#inside(shape.close, pos);
    const parts: (Inner | string)[] = [];
    let from = start + open.length;
    for (const index of shape.inner) {
      const before = text.slice(from, index);
      parts.push(trim && !parts.length ? before.trimStart() : before);
      cursor.index = index;
      parts.push(readInner(text, cursor, parts) ?? text.charAt(cursor.index++));
      from = cursor.index;
    }
    const rest = text.slice(from, shape.close);
    pos.index = shape.close + close.length;
    return [...parts, !trim ? rest : parts.length ? rest.trimEnd() : rest.trim()];
  }

  #measure(pos: ParsePosition): Shape | undefined {
    const { open, close: closer, nested, trim, isName, extent } = this.#syntax;
    const start = pos.index;
    let from = start + open.length;
    let close = this.#nextCloser(from);
    if (close < 0) return undefined;

    const [text, cursor] = this.#inside(close, pos);
    const inner: number[] = [];
    let skeleton = "";
    let index = this.#parser.nextTrigger(text, from);
    for (; index >= 0 && index < close; index = this.#parser.nextTrigger(text, cursor.index)) {
      // No such name holds a space or a comma, so what comes after one must not matter.
      if (extent === "word" && /[\s,]/.test(text.slice(Math.max(from, cursor.index), index)))
        return undefined;
      const isOwn = open !== closer && text.startsWith(open, index) && !this.#isLiteral(index);
      if (isOwn && (!nested || this.#isUnmatched(start))) return undefined;
      cursor.index = index;
      if (nested) this.#shapes.set(start, undefined);
      const isReference = nested && this.#skip(text, cursor);
      if (isReference === undefined || (isOwn && cursor.index === index)) return undefined;
      if (isReference || cursor.index > index) {
        inner.push(index);
        skeleton += text.slice(from, index) + (isReference ? "x" : text.charAt(cursor.index++));
        from = cursor.index;
        close = this.#nextCloser(from);
      } else cursor.index++;
    }
    skeleton += text.slice(from, close);
    const shape = close >= 0 && isName(trim ? skeleton.trim() : skeleton) ? { inner, close } : undefined;
    if (inner.length) this.#shapes.set(start, shape);
    else this.#shapes.delete(start);
    return shape;
  }

  /** Equal delimiters cannot nest in themselves, so what is inside ends at the first closer. */
  #inside(close: number, pos: ParsePosition): [string, ParsePosition] {
    return this.#syntax.open === this.#syntax.close
      ? [this.text.slice(0, close), { index: 0 }]
      : [this.text, pos];
  }

  /** Gives `undefined` where cutting the text at the closer broke an inner placeholder, so that this is none. */
  #skip(text: string, cursor: ParsePosition): boolean | undefined {
    try {
      return this.#parser.skipNextProperty(text, cursor);
    } catch (error) {
      if (text !== this.text && error instanceof PropertyError && error.code === "SYNTAX") return undefined;
      throw error;
    }
  }

  #nextCloser(from: number): number {
    const { found } = this.#search;
    if (from < this.#search.from || (found >= 0 && from > found)) {
      this.#search = { from, found: this.text.indexOf(this.#syntax.close, from) };
    }
    return this.#search.found;
  }

  #isUnmatched(start: number): boolean {
    // Inside another syntax's placeholder, only a short end of a long text is this scanner's concern.
    if (!this.#unmatched || start < this.#unmatched.from) {
      this.#unmatched = { from: start, marks: markUnmatched(this.#syntax, this.text, start) };
    }
    return this.#unmatched.marks[start - this.#unmatched.from] === 1;
  }

  #isLiteral(index: number): boolean {
    return index >= this.#literal.from && index < this.#literal.to;
  }
}
