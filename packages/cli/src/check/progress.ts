/** A check that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 1000;

const MILLISECONDS_BETWEEN = 100;

const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal that says how far a long check has come. */
export class Progress {
  #due = performance.now() + QUIET_MILLISECONDS;
  #isShown = false;

  show(text: string): void {
    const { isTTY } = process.stderr;
    if (!isTTY || process.env.TERM === "dumb" || performance.now() < this.#due) return;
    this.#due = performance.now() + MILLISECONDS_BETWEEN;
    process.stderr.write(CLEAR_LINE + text);
    this.#isShown = true;
  }

  clear(): void {
    if (this.#isShown) process.stderr.write(CLEAR_LINE);
    this.#isShown = false;
  }
}
