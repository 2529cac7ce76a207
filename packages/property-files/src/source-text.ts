/** A place in a text. Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** A text that can turn many offsets into lines and columns quickly. */
export class SourceText {
  readonly text: string;
  #starts: Uint32Array | undefined;

  constructor(text: string) {
    this.text = text;
  }

  /** The line and column of an offset. */
  positionAt(offset: number): Position {
    const starts = this.#lineStarts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] as number) + 1 };
  }

  /** The offset at which a line starts, or the text's length for one past the end. */
  lineStart(line: number): number {
    return this.#lineStarts()[line - 1] ?? this.text.length;
  }

  #lineStarts(): Uint32Array {
    if (this.#starts) return this.#starts;
    const lineEnd = /\r\n?|\n/g;
    let count = 1;
    while (lineEnd.test(this.text)) count++;
    const starts = new Uint32Array(count);
    for (let line = 1; lineEnd.test(this.text); line++) starts[line] = lineEnd.lastIndex;
    this.#starts = starts;
    return starts;
  }
}
