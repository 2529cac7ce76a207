import { type CST, Lexer } from "yaml";
import type { Edit } from "./edits.js";
import type { Slot } from "./slot.js";
import { type Source, withLineFeeds } from "./source.js";
import { doubleQuoted, escapeDouble, fitsPlain, isPrintable } from "./spelling.js";

const DOCUMENT_MARKER = /^(---|\.\.\.)(\s|$)/m;

/** Writes the scalars of one template with their new texts. */
export class ScalarWriter {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  /** The scalar in its own style and layout if those can hold the text, and otherwise in double quotes. */
  write(slot: Slot, text: string, edits: Edit[] | undefined): string {
    return (edits && this.#inPlace(slot, text, edits)) ?? this.onOneLine(slot, doubleQuoted(text));
  }

  /** `node` in place of the scalar. The header of a block scalar may have a comment, which stays. */
  onOneLine({ token, bodyStart }: Slot, node: string): string {
    if (token.type !== "block-scalar") return node;
    return node + this.#source.original.slice(token.offset + headerOf(token).source.length, bodyStart);
  }

  #inPlace(slot: Slot, text: string, edits: Edit[]): string | undefined {
    const { token } = slot;
    if (token.type !== "double-quoted-scalar" && !isPrintable(text)) return undefined;
    if (token.type === "block-scalar") return this.#inBlock(slot, token, text, edits);
    if (token.type === "scalar") {
      const fits = fitsPlain(text.replaceAll("\n", " "), slot.context.isInFlow);
      if (!fits || edits.some(addsLine)) return undefined;
      return this.#splice(slot, text, edits, (value) => value);
    }
    const isSingle = token.type === "single-quoted-scalar";
    if (isSingle && edits.some(addsLine)) return undefined;
    const body = this.#splice(slot, text, edits, isSingle ? escapeSingle : escapeDouble);
    return body !== undefined && isOneToken(body) ? body : undefined;
  }

  #inBlock(slot: Slot, token: CST.BlockScalar, text: string, edits: Edit[]): string | undefined {
    if (isUnsureInBlock(text)) return undefined;
    const { lineEnd } = this.#source;
    const indent = indentOf(slot);
    const header = headerOf(token);
    // A folded block makes a space of one line end, and a line end of two.
    const folds = header.source.startsWith(">") ? [lineEnd, ""] : [""];
    for (const indicators of this.#headersFor(slot, header.source)) {
      const props = [{ ...header, source: indicators }, ...token.props.slice(1)];
      for (const fold of folds) {
        const indented = (value: string, endsLine: boolean): string =>
          value.replace(/\n+/g, (ends, at) => {
            const isLast = endsLine && at + ends.length === value.length;
            return isLast ? lineEnd.repeat(ends.length) : fold + lineEnd.repeat(ends.length) + indent;
          });
        const body = this.#splice(slot, text, edits, indented, props);
        if (body !== undefined) return this.onOneLine(slot, indicators) + body;
      }
    }
    return undefined;
  }

  /** A value that ends in a line end needs a block that keeps it. That would keep blank lines below it too. */
  #headersFor({ end }: Slot, header: string): string[] {
    const blankLine = /[ \t\r]*\n/y;
    blankLine.lastIndex = end;
    return blankLine.test(this.#source.text) ? [header] : [header, `${header.replace(/[-+]/, "")}+`];
  }

  /** The scalar's body with the edits made, if it then reads as `text`. */
  #splice(
    slot: Slot,
    text: string,
    edits: Edit[],
    encode: (value: string, endsLine: boolean) => string,
    props?: CST.Token[],
  ): string | undefined {
    const written = this.#source.original.slice(slot.bodyStart, slot.end);
    let [body, copied] = ["", 0];
    for (const edit of edits) {
      if (edit.text === slot.text.slice(edit.start, edit.end)) continue;
      const [first, last] = [slot.locate(edit.start), slot.locate(edit.end - 1)];
      if (first === undefined || last === undefined) return undefined;
      body += written.slice(copied, first) + encode(edit.text, /[\r\n]/.test(written.charAt(last + 1)));
      copied = last + 1;
    }
    body += written.slice(copied);
    let isValid = !DOCUMENT_MARKER.test(body);
    const onProblem = (): void => {
      isValid = false;
    };
    return slot.read(withLineFeeds(body), onProblem, props) === text && isValid ? body : undefined;
  }
}

const headerOf = ({ props }: CST.BlockScalar): CST.SourceToken => props[0] as CST.SourceToken;

/** The spaces that a block takes off each line: those before its first word, less those that its text keeps. */
function indentOf({ token, text }: Slot): string {
  const leadingSpaces = (lines: string): number => /^( *)[^ \r\n]/m.exec(lines)?.[1]?.length ?? 0;
  return " ".repeat(leadingSpaces(token.source) - leadingSpaces(text));
}

/** Readers differ on a block that is blank, starts with a tab, or starts or ends with a line of white space. */
function isUnsureInBlock(text: string): boolean {
  const lines = text.split("\n").filter(Boolean);
  return !/^ *[^ \t]/.test(lines[0] ?? "") || !/[^ \t]/.test(lines.at(-1) ?? "");
}

const addsLine = ({ text }: Edit): boolean => text.includes("\n");

const escapeSingle = (value: string): string => value.replaceAll("'", "''");

const isOneToken = (quoted: string): boolean => [...new Lexer().lex(quoted)].includes(quoted);
