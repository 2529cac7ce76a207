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

/** Finds where the parts of a setting's value are written. Quotes, escapes and folded lines shift the two against each other. */
export class ValueLocator {
  readonly #source: SourceText;
  readonly #value: string;
  /** The offset in the file before which the value does not start. */
  readonly #start: number;
  /** For each piece of text, where it stands in the value and in the file. A value may repeat one very often. */
  readonly #found = new Map<string, Map<number, Span>>();
  /** The name, if the search starts before it. */
  readonly #head: string;
  /** Where the value starts, if it is written just as it is. */
  readonly #verbatimAt: number | undefined;

  constructor(source: SourceText, { name, value, line = 1, valueAt }: Setting) {
    this.#source = source;
    this.#value = String(value);
    const from = source.lineStart(valueAt?.line ?? line) + (valueAt?.column ?? 1) - 1;
    const rest = source.text.slice(
      from,
      valueAt ? from + this.#value.length + 1 : source.lineStart(line + 1),
    );
    // In XML and in a config, a line may hold many entries.
    const quotedAt = valueAt || this.#value.includes(`"${name}"`) ? -1 : rest.indexOf(`"${name}"`);
    const skipped = quotedAt < 0 ? 0 : quotedAt + name.length + 2;
    this.#start = from + skipped;
    this.#head = valueAt || skipped ? "" : name;
    const isPlain = !rest.includes("\\") && !rest.includes("&") && !this.#head.includes(this.#value);
    const at = isPlain ? rest.indexOf(this.#value, skipped) : -1;
    this.#verbatimAt = at < 0 ? undefined : from + at;
  }

  /** Where `length` characters at `offset` of the value are written, if that can be told. */
  spanOf(offset: number, length: number): Span | undefined {
    if (this.#verbatimAt !== undefined)
      return [this.#verbatimAt + offset, this.#verbatimAt + offset + length];
    const piece = this.#value.slice(offset, offset + Math.min(length, LONGEST_PATTERN));
    if (!piece) return undefined;
    if (!this.#found.has(piece)) this.#found.set(piece, this.#pair(piece));
    return this.#found.get(piece)?.get(offset);
  }

  /** The nth time that a piece stands in the value is the nth time that it is written. */
  #pair(piece: string): Map<number, Span> {
    const value = this.#head + this.#value;
    const text = this.#source.text.slice(
      this.#start,
      this.#start + (value.length + 64) * MOST_WRITTEN_PER_CHARACTER,
    );
    const pattern = new RegExp(patternFor(piece), "g");
    const spans = new Map<number, Span>();
    for (let at = value.indexOf(piece); at >= 0; at = value.indexOf(piece, at + 1)) {
      const match = pattern.exec(text);
      if (!match) break;
      pattern.lastIndex = match.index + (/^\\./.test(match[0]) ? 2 : 1);
      const start = this.#start + match.index;
      spans.set(at - this.#head.length, [start, start + match[0].length]);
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
