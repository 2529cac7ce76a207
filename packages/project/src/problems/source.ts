import { type Position, SourceText } from "@propertyhelper/property-files";

/** How much of a line is at hand on each side of a place. */
const MARGIN = 1024;

/** A text that problems point into. */
export type Source = SourceText | LongSource;

/** A place, with the part of its line that is around it. */
export interface Excerpt extends Position {
  text: string;
  /** The place within `text`. */
  index: number;
}

/** What stands around an offset. */
export function excerptOf(source: Source, offset: number): Excerpt {
  if (source instanceof LongSource) return source.excerptAt(offset);
  const { line, column } = source.positionAt(offset);
  const index = Math.min(column - 1, MARGIN);
  const after = source.text.slice(offset, offset + MARGIN).replace(/[\r\n].*/s, "");
  return { line, column, index, text: source.text.slice(offset - index, offset) + after };
}

/** Where a text ends that starts at a position. */
export function endOf({ line, column }: Position, text: string): { endLine: number; endColumn: number } {
  const lines = text.split(/\r\n?|\n/);
  const last = lines.at(-1) ?? "";
  return { endLine: line + lines.length - 1, endColumn: (lines.length > 1 ? 1 : column) + last.length };
}

/** A text that is read again to place its problems. It holds one stretch at a time, and is quick for rising offsets. */
export class LongSource {
  readonly pieces: () => Iterable<string>;
  #unread: Iterator<string> | undefined;
  #stretch = new SourceText("");
  #start = { offset: 0, line: 1, column: 1 };

  constructor(pieces: () => Iterable<string>) {
    this.pieces = pieces;
  }

  excerptAt(offset: number): Excerpt {
    if (!this.#unread || Math.max(0, offset - MARGIN) < this.#start.offset) {
      this.#unread = this.pieces()[Symbol.iterator]();
      this.#stretch = new SourceText("");
      this.#start = { offset: 0, line: 1, column: 1 };
    }
    while (this.#start.offset + this.#stretch.text.length < offset + MARGIN) {
      const next = this.#unread.next();
      if (next.done) break;
      this.#advance(next.value);
    }
    return this.#excerptInStretch(offset - this.#start.offset);
  }

  /** A place that needs the next piece lies within a margin of the end, and needs a margin before it. */
  #advance(piece: string): void {
    const { text } = this.#stretch;
    const dropped = Math.max(0, text.length - 2 * MARGIN);
    const { line, column } = this.#excerptInStretch(dropped);
    this.#start = { offset: this.#start.offset + dropped, line, column };
    this.#stretch = new SourceText(text.slice(dropped) + piece);
  }

  #excerptInStretch(index: number): Excerpt {
    const excerpt = excerptOf(this.#stretch, index);
    const column = excerpt.line === 1 ? this.#start.column - 1 + excerpt.column : excerpt.column;
    return { ...excerpt, line: this.#start.line - 1 + excerpt.line, column };
  }
}

/** The lines that start after an offset, each with its own offset and its line end. */
export function* linesAfter(pieces: Iterable<string>, after: number): Generator<[string, number]> {
  // A CR at the end of a piece may yet get its LF.
  const lineEnd = /\n|\r(?=[^\n])/g;
  let [line, offset, carried] = ["", 0, ""];
  for (const piece of pieces) {
    const text = carried + piece;
    let from = 0;
    for (; lineEnd.test(text); from = lineEnd.lastIndex) {
      line += text.slice(from, lineEnd.lastIndex);
      if (offset > after) yield [line, offset];
      [line, offset] = ["", offset + line.length];
    }
    carried = text.endsWith("\r") ? "\r" : "";
    line += text.slice(from, text.length - carried.length);
  }
  if (offset > after && line + carried) yield [line + carried, offset];
}
