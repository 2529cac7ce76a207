import type { ErrorDetails, PropertyError } from "@propertyhelper/core";

/** Where a window starts in the whole text. It turns places in the window into places in that text. */
export class Place {
  #offset = 0;
  #linesBefore = 0;
  /** The offset at which its line starts. */
  #lineStart = 0;

  /** Moves to the end of a window, which is never between a CR and its LF. */
  pass(window: string): void {
    const text = window.includes("\r") ? window.replace(/\r(?!\n)/g, "\n") : window;
    for (let index = text.indexOf("\n"); index >= 0; index = text.indexOf("\n", index + 1)) {
      this.#linesBefore++;
      this.#lineStart = this.#offset + index + 1;
    }
    this.#offset += text.length;
  }

  offsetOf({ offset = 0 }: ErrorDetails): number {
    return this.#offset + offset;
  }

  /** An error in a property's value keeps its place, and one about another file keeps its line. */
  locate(error: PropertyError): PropertyError {
    if (error.owner !== undefined) return error;
    const { file, offset, line, column = 1 } = error;
    const moved = offset === undefined ? error : error.with({ offset: this.offsetOf(error) });
    if (file || line === undefined) return moved;
    const indent = line === 1 ? this.#offset - this.#lineStart : 0;
    return moved.with({ line: this.#linesBefore + line, column: indent + column });
  }
}
