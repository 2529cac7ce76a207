/** A kind of place in a text, such as the inside of a string, and what a value must heed there. */
export interface Place {
  /** Where it is, for a message, as in "in single quotes". */
  where: string;
  /** Finds what leaves it, as its first group, and what opens a place inside it. No match may be empty. */
  signs: RegExp;
  /** The place that a sign opens. */
  inner?(sign: RegExpExecArray): Place | undefined;
  /** Finds in a value what would end the place. */
  ends?: RegExp;
  /** How to get such a value in, if not by the format's remedy. */
  remedy?: string;
  /** Makes a value fit. */
  escape?(value: string): string;
}

/** A comment that ends with its line. */
export const LINE_COMMENT: Place = { where: "in a comment", signs: /([\r\n])/g, ends: /[\r\n]/ };

/** A comment that a star and a slash end. */
export const BLOCK_COMMENT: Place = { where: "in a comment", signs: /(\*\/)/g, ends: /\*\// };

/** A format whose values are filled by their places. */
export interface PlaceFormat {
  outermost: Place;
  /** A value without any of this is right as it is, in every place. */
  special: RegExp;
  /** How to get a value in that would end its place. */
  remedy: string;
  /** The format has a use of its own for `$$`. */
  hasDollars?: boolean;
}

/** Follows a text from place to place. */
export class Scanner {
  readonly #open: Place[];

  constructor({ outermost }: PlaceFormat) {
    this.#open = [outermost];
  }

  /** The place at the end of the text so far. */
  get place(): Place {
    return this.#open.at(-1) as Place;
  }

  /** Reads on. What a sign needs to see before it must be in the same text. */
  pass(text: string): void {
    for (let index = 0; ; ) {
      const { signs, inner } = this.place;
      signs.lastIndex = index;
      const sign = signs.exec(text);
      if (!sign) return;
      index = signs.lastIndex;
      const opened = sign[1] === undefined ? inner?.(sign) : undefined;
      if (opened) this.#open.push(opened);
      else if (sign[1] !== undefined && this.#open.length > 1) this.#open.pop();
    }
  }
}
