import { CST } from "yaml";
import type { Source } from "./source.js";

export type ScalarToken = CST.FlowScalar | CST.BlockScalar;

/** Where a scalar stands. */
export interface Context {
  isKey: boolean;
  /** Inside `[ ]` or `{ }`. */
  isInFlow: boolean;
  /** It has the tag `!!str`. */
  isText: boolean;
  /** The template has a placeholder in it. */
  isMasked: boolean;
}

/** A scalar of the template. */
export class Slot {
  readonly token: ScalarToken;
  readonly context: Context;
  /** Where its body starts: after the header of a block scalar, and otherwise with the token. */
  readonly bodyStart: number;
  readonly end: number;
  /** What YAML reads it as. */
  readonly text: string;
  /** For a character, where it stands in the body at each index where it stands in the text. */
  #places: Map<string, Map<number, number | undefined>> | undefined;

  constructor(masked: ScalarToken, context: Omit<Context, "isMasked">, source: Source) {
    const header = masked.type === "block-scalar" ? (masked.props.at(-1) as CST.SourceToken) : undefined;
    this.bodyStart = header ? header.offset + header.source.length : masked.offset;
    this.end = this.bodyStart + masked.source.length;
    this.token = { ...masked, source: source.text.slice(this.bodyStart, this.end) };
    this.context = { ...context, isMasked: this.token.source !== masked.source };
    this.text = this.read(this.token.source, (offset, problem) => {
      throw source.invalid(problem, offset);
    });
  }

  /** What the scalar would read as with another body and, if it is a block, with another header. */
  read(body: string, onProblem: (offset: number, problem: string) => void, props?: CST.Token[]): string {
    const token = { ...this.token, source: body, end: [], ...(props && { props }) };
    return CST.resolveAsScalar(token, false, (offset, code, problem) => {
      // A placeholder may start with a character that YAML reserves, and a block that is a whole document needs no indent.
      const isAllowed =
        code === "BAD_SCALAR_START" || (code === "BAD_INDENT" && /^\S/m.test(this.token.source));
      if (!isAllowed) onProblem(offset, problem);
    }).value;
  }

  /**
   * Where the character at an index of the text stands in the body. Quotes, escapes and folds shift the two against
   * each other, but the third `$` of one is the third of the other, unless a `$` is itself written as an escape.
   */
  locate(index: number): number | undefined {
    const character = this.text.charAt(index);
    this.#places ??= new Map();
    if (character && !this.#places.has(character)) {
      const inBody = indexesOf(character, this.token.source);
      this.#places.set(
        character,
        new Map(indexesOf(character, this.text).map((at, rank) => [at, inBody[rank]])),
      );
    }
    return this.#places.get(character)?.get(index);
  }

  /** The offset in the template for an index of the text. */
  offsetOf(index: number): number {
    return this.bodyStart + (this.locate(index) ?? 0);
  }
}

function indexesOf(character: string, text: string): number[] {
  const indexes: number[] = [];
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) indexes.push(at);
  return indexes;
}
