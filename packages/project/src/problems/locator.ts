import type { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";

/** The offsets in a file at which something starts and ends. */
export type Span = [start: number, end: number];

/** How much of a placeholder is looked for. */
const LONGEST_PATTERN = 200;

/** No escape is longer than this for one character, and few values are indented further. */
const MOST_WRITTEN_PER_CHARACTER = 16;

/** A backslash at the end of a line joins the next one to it, anywhere in a value. */
const CONTINUATION = String.raw`(?:\\(?:\r\n?|\n)[ \t\f]*)*`;

const ENTITIES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

/** Where a setting's name is written. A parser that does not say has it on the setting's line. */
export function spanOfName(source: SourceText, { name, line = 1, nameAt, shape }: Setting): Span {
  const lineStart = source.lineStart(nameAt?.line ?? line);
  const text = source.text.slice(lineStart, source.lineStart((nameAt?.line ?? line) + 1));
  const from = nameAt ? nameAt.column - 1 : Math.max(text.indexOf(name), text.search(/\S/), 0);
  const key = String(shape?.path.at(-1) ?? name);
  // A syntax may have given it another spelling of its name.
  const written = text.startsWith(key, from) ? key : (/^[^\s=:"']*/.exec(text.slice(from))?.[0] ?? "");
  return [lineStart + from, lineStart + from + written.length];
}

/** Turns offsets in a setting's value into those of its file. Quotes, escapes and folded lines shift the two against each other. */
export class ValueLocator {
  readonly #value: string;
  /** Where the parser has found the value, or failing that the end of its name. */
  readonly #start: number;
  /** The text from there on, as far as the value can reach. */
  readonly #written: string;
  readonly #isVerbatim: boolean;
  /** For each piece of the value, where it is written at each offset where it stands. A value may repeat one very often. */
  readonly #found = new Map<string, Map<number, Span>>();

  constructor(source: SourceText, setting: Setting) {
    const { value, valueAt } = setting;
    this.#value = String(value);
    this.#start = valueAt
      ? source.lineStart(valueAt.line) + valueAt.column - 1
      : spanOfName(source, setting)[1];
    const longest = (this.#value.length + 64) * MOST_WRITTEN_PER_CHARACTER;
    this.#written = source.text.slice(this.#start, this.#start + longest);
    this.#isVerbatim = this.#written.startsWith(this.#value);
  }

  /** Where `length` characters at `offset` of the value are written, if that can be told. */
  spanOf(offset: number, length: number): Span | undefined {
    if (this.#isVerbatim) return [this.#start + offset, this.#start + offset + length];
    const piece = this.#value.slice(offset, offset + Math.min(length, LONGEST_PATTERN));
    if (!piece) return undefined;
    if (!this.#found.has(piece)) this.#found.set(piece, this.#pair(piece));
    return this.#found.get(piece)?.get(offset);
  }

  /** The nth time that a piece stands in the value is the nth time that it is written. */
  #pair(piece: string): Map<number, Span> {
    const pattern = new RegExp(patternFor(piece), "g");
    const spans = new Map<number, Span>();
    for (let at = this.#value.indexOf(piece); at >= 0; at = this.#value.indexOf(piece, at + 1)) {
      const match = pattern.exec(this.#written);
      if (!match) break;
      pattern.lastIndex = match.index + (/^\\./.test(match[0]) ? 2 : 1);
      const start = this.#start + match.index;
      spans.set(at, [start, start + match[0].length]);
    }
    return spans;
  }
}

/** A pattern for all the ways in which the formats let a text be written. */
function patternFor(text: string): string {
  const parts = text.match(/\s+|[^\0-\x7f]+|./gs) ?? [];
  return parts.map(spellingsOf).join(CONTINUATION);
}

function spellingsOf(part: string): string {
  if (/^\s/.test(part)) return String.raw`(?:\\[nrtf]|\\?\s|&#\w+;|\\u00[02][09aAdD])+`;
  // The encoding of a file decides how many characters these are.
  if (/^[^\0-\x7f]/.test(part)) return String.raw`(?:[^\0-\x7f]|\\[uUx][\da-fA-F]{2,8}|&#\w+;)+`;
  const code = part.charCodeAt(0);
  const hex = code.toString(16).padStart(2, "0");
  const anyCase = `(?:${hex}|${hex.toUpperCase()})`;
  const entity = `&(?:#0*${code}|#x0*${anyCase}${ENTITIES[part] ? `|${ENTITIES[part]}` : ""});`;
  return String.raw`(?:\\(?:u00|x)${anyCase}|${entity}|${part === "'" ? "''|" : ""}\\?\x${hex})`;
}
