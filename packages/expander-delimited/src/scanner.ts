import {
  type ParsePosition,
  type Part,
  type PlaceholderReader,
  PropertyError,
  type Reading,
} from "@propertyhelper/core";
import type { Delimiters } from "./delimiters.js";
import { markUnmatched } from "./unmatched.js";

/** A placeholder, and the index after its closer. */
interface Found {
  reading: Reading;
  end: number;
}

/** What reading an inner placeholder gives if cutting the text at the closer broke it. */
const BROKEN = Symbol("broken");

/** Finds one syntax's placeholders in one text. */
export class Scanner {
  readonly text: string;
  readonly #delimiters: Delimiters;
  readonly #reader: PlaceholderReader;
  /** Each enclosing name would read an inner one again, which takes exponential time. */
  readonly #known = new Map<number, Found | undefined>();
  /** The last search for a closer, so that a run of openers shares one. */
  #search = { from: Infinity, found: -1 };
  #unmatched: { from: number; marks: Uint8Array } | undefined;

  constructor(delimiters: Delimiters, text: string, reader: PlaceholderReader) {
    this.#delimiters = delimiters;
    this.text = text;
    this.#reader = reader;
  }

  /** Reads the placeholder whose opener is at `pos`, if it is one. */
  read(pos: ParsePosition): Reading | undefined {
    const start = pos.index;
    const found = this.#known.has(start) ? this.#known.get(start) : this.#find(pos);
    pos.index = found?.end ?? start;
    return found?.reading;
  }

  #find(pos: ParsePosition): Found | undefined {
    const { open, close: closer, nested, trim, isName, extent } = this.#delimiters;
    const start = pos.index;
    let from = start + open.length;
    let close = this.#nextCloser(from);
    if (close < 0) return undefined;

    // Equal delimiters cannot nest in themselves, so what is inside ends at the first closer.
    const text = open === closer ? this.text.slice(0, close) : this.text;
    const cursor = open === closer ? { index: 0 } : pos;
    const parts: Part[] = [];
    let index = this.#reader.nextTrigger(text, from);
    for (; index >= 0 && index < close; index = this.#reader.nextTrigger(text, cursor.index)) {
      // No such name holds a space or a comma, so what comes after one must not matter.
      if (extent === "word" && /[\s,]/.test(text.slice(Math.max(from, cursor.index), index)))
        return undefined;
      const isOwn = open !== closer && text.startsWith(open, index);
      if (isOwn && (!nested || this.#isUnmatched(start))) return undefined;
      cursor.index = index;
      if (nested) this.#known.set(start, undefined);
      const inner = nested ? this.#readInner(text, cursor) : undefined;
      if (inner === BROKEN || (isOwn && inner === undefined)) return undefined;
      if (inner === undefined) cursor.index++;
      else {
        const before = text.slice(from, index);
        parts.push(trim && !parts.length ? before.trimStart() : before, inner);
        from = cursor.index;
        close = this.#nextCloser(from);
      }
    }
    if (close < 0) return undefined;

    const rest = text.slice(from, close);
    const end = close + closer.length;
    if (!parts.length) {
      this.#known.delete(start);
      const name = trim ? rest.trim() : rest;
      return isName(name) ? { reading: name, end } : undefined;
    }
    parts.push(trim ? rest.trimEnd() : rest);
    const skeleton = parts.map((part) => (typeof part === "string" ? part : "x")).join("");
    if (isName(skeleton)) this.#known.set(start, { reading: { name: parts }, end });
    return this.#known.get(start);
  }

  #readInner(text: string, cursor: ParsePosition): Part | typeof BROKEN | undefined {
    try {
      return this.#reader.readNext(text, cursor);
    } catch (error) {
      if (text !== this.text && error instanceof PropertyError && error.code === "SYNTAX") return BROKEN;
      throw error;
    }
  }

  #nextCloser(from: number): number {
    const { found } = this.#search;
    if (from < this.#search.from || (found >= 0 && from > found)) {
      this.#search = { from, found: this.text.indexOf(this.#delimiters.close, from) };
    }
    return this.#search.found;
  }

  #isUnmatched(start: number): boolean {
    // Inside another syntax's placeholder, only a short end of a long text is this scanner's concern.
    if (!this.#unmatched || start < this.#unmatched.from) {
      this.#unmatched = { from: start, marks: markUnmatched(this.#delimiters, this.text, start) };
    }
    return this.#unmatched.marks[start - this.#unmatched.from] === 1;
  }
}
