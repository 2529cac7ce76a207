import { type Limits, PropertyError } from "@propertyhelper/core";
import { type Atom, parseGlob } from "./glob.js";

/** Where a run matched. */
export interface Span {
  start: number;
  end: number;
}

/**
 * Matches one glob against one text without backtracking. The runs between stars have fixed lengths, so each
 * can be placed as tightly as possible, and only the outermost decides between shortest and longest.
 */
export class Matcher {
  readonly #runs: Atom[][];
  readonly #text: string;
  #stepsLeft: number;

  constructor(pattern: string, text: string, limits: Limits) {
    this.#runs = parseGlob(pattern);
    this.#text = text;
    this.#stepsLeft = limits.characters + 4 * text.length;
  }

  /** Where the shortest or longest matching prefix ends, or 0. */
  prefixEnd(longest: boolean): number {
    const end = this.#matchAt(this.#runs[0] as Atom[], 0);
    return end < 0 ? 0 : (this.#extend(end, longest) ?? 0);
  }

  /** Where the shortest or longest matching suffix starts, or the text's length. */
  suffixStart(longest: boolean): number {
    const { length } = this.#text;
    let span = this.#last(this.#runs.at(-1) as Atom[], 0, length);
    if (span?.end !== length) return length;
    for (let index = this.#runs.length - 2; span && index >= 0; index--) {
      const run = this.#runs[index] as Atom[];
      span = longest && index === 0 ? this.#first(run, 0, span.start) : this.#last(run, 0, span.start);
    }
    return span?.start ?? length;
  }

  /** The leftmost and longest match at or after `from`. */
  search(from: number): Span | undefined {
    const first = this.#first(this.#runs[0] as Atom[], from, this.#text.length);
    const end = first && this.#extend(first.end, true);
    return first && end !== undefined ? { start: first.start, end } : undefined;
  }

  /** Places the runs after the first, which ends at `from`, and tells where they end. */
  #extend(from: number, longest: boolean): number | undefined {
    let end: number | undefined = from;
    for (let index = 1; end !== undefined && index < this.#runs.length; index++) {
      const run = this.#runs[index] as Atom[];
      const isGreedy = longest && index === this.#runs.length - 1;
      end = (isGreedy ? this.#last(run, end, this.#text.length) : this.#first(run, end, this.#text.length))
        ?.end;
    }
    return end;
  }

  #first(run: Atom[], from: number, to: number): Span | undefined {
    for (let start = from; start + run.length <= to; start++) {
      const end = this.#matchAt(run, start);
      if (end >= 0 && end <= to) return { start, end };
    }
    return undefined;
  }

  #last(run: Atom[], from: number, to: number): Span | undefined {
    for (let start = to - run.length; start >= from; start--) {
      const end = this.#matchAt(run, start);
      if (end >= 0 && end <= to) return { start, end };
    }
    return undefined;
  }

  /** Where `run` ends if it matches at `start`, or -1. */
  #matchAt(run: Atom[], start: number): number {
    const splitsPair = (this.#text.codePointAt(start - 1) ?? 0) > 0xffff;
    if (splitsPair) return -1;
    let index = start;
    for (const atom of run) {
      // A long run can nearly match at every position of a long text.
      if (this.#stepsLeft-- < 0)
        throw new PropertyError("LIMIT", "The pattern compares too many characters; shorten it.");
      const codePoint = this.#text.codePointAt(index);
      if (codePoint === undefined || (typeof atom === "number" ? atom !== codePoint : !atom(codePoint)))
        return -1;
      index += codePoint > 0xffff ? 2 : 1;
    }
    return index;
  }
}
