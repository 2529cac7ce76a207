import { type ErrorDetails, PropertyError } from "@propertyhelper/core";

const QUOTED_PIECE = /(?<! ): .*|(?<=escape sequence) .*|(?<=^The) \S+(?= tag)/s;

/** A template's text, which gives places to errors. */
export class Source {
  readonly original: string;
  /** With each lone carriage return as a line feed, since the library does not take one for a line end. */
  readonly text: string;
  readonly lineEnd: string;
  #lineStarts: number[] | undefined;

  constructor(original: string) {
    this.original = original;
    this.text = withLineFeeds(original);
    this.lineEnd = /\r\n?|\n/.exec(original)?.[0] ?? "\n";
  }

  placeAt(offset: number): ErrorDetails {
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#lineStarts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return { offset, line: low + 1, column: offset - (this.#lineStarts[low] as number) + 1 };
  }

  error(code: string, reason: string, offset: number): PropertyError {
    return new PropertyError(code, reason, this.placeAt(offset));
  }

  /** `problem` may be a message of the library, which may quote a piece of the file, and so a secret. */
  invalid(problem: string, offset: number): PropertyError {
    const words = problem
      .replace(QUOTED_PIECE, "")
      .replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
    return this.error(
      "SYNTAX",
      `The template is not valid YAML (${words}); correct it, or fill it as text.`,
      offset,
    );
  }
}

export const withLineFeeds = (text: string): string => text.replace(/\r(?!\n)/g, "\n");
