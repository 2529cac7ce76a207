/** Pairs the braces of a text. It remembers those that it has passed, as a run of openers would take quadratic time. */
export class Closers {
  readonly text: string;
  #from = 0;
  /** For each `{` from `#from` on, the index of its `}`, or 0. */
  #table = new Int32Array(0);

  constructor(text: string) {
    this.text = text;
  }

  /** The index of the `}` that balances every `{` from the one at `open`, or -1. */
  closerOf(open: number): number {
    if (open >= this.#from && open < this.#from + this.#table.length)
      return this.#table[open - this.#from] || -1;
    const { text } = this;
    let depth = 0;
    let count = 0;
    let end = open;
    for (; end < text.length; end++) {
      if (text[end] === "{") {
        depth++;
        count++;
      } else if (text[end] === "}" && --depth === 0) break;
    }
    if (count > 1) this.#remember(open, end);
    return depth === 0 ? end : -1;
  }

  #remember(from: number, to: number): void {
    const opens: number[] = [];
    this.#from = from;
    this.#table = new Int32Array(to - from);
    for (let index = from; index <= to; index++) {
      if (this.text[index] === "{") opens.push(index);
      else if (this.text[index] === "}") this.#table[(opens.pop() as number) - from] = index;
    }
  }
}
