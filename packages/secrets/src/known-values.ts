import type { Span } from "./spans.js";

/** Values are filed under their first characters. A shorter one counts only as a whole word. */
const HEAD = 4;
/** A value below this length is too likely to be part of an ordinary word. */
const DISTINCT = 6;

const isInWord = (text: string, index: number): boolean =>
  /^[a-z\d]{2}$/i.test(text.charAt(index - 1) + text.charAt(index));

/** The start of a value that has been cut off with dots, as in the errors of `JSON.parse`. */
function shortenedAt(text: string, from: number, value: string): Span[] {
  const [start] = /^.*?(?=["']?(\.\.\.|\u2026))/.exec(text.slice(from, from + value.length + 4)) ?? [""];
  return start.length >= DISTINCT && value.startsWith(start) ? [[from, from + start.length]] : [];
}

/** The values of secrets, to be found again in what others have written. */
export class KnownValues {
  readonly #byHead = new Map<string, Set<string>>();
  /** Those that may be taken for templates. */
  readonly #withOpener: string[] = [];

  /** Adds a value, its pieces between line ends and escapes, and the spellings that it has in JSON and in a URL. */
  add(value: string): void {
    // These would be found in the words of any message.
    if (/^(true|false|\W{0,3}|.{1,2})$/i.test(value)) return;
    if (/\$|\{\{/.test(value)) this.#withOpener.push(value);
    const encoded = /[\ud800-\udfff]/.test(value) ? [] : [encodeURIComponent(value)];
    const pieces = value.split(/\n|\$\$|\\/).flatMap((it) => (it.trim().length < DISTINCT ? [] : it.trim()));
    for (const spelling of [value, JSON.stringify(value).slice(1, -1), ...encoded, ...pieces]) {
      const head = spelling.slice(0, HEAD);
      this.#byHead.set(head, (this.#byHead.get(head) ?? new Set<string>()).add(spelling));
    }
  }

  /** Whether what was read as a placeholder is a piece of one of them. */
  isPartOfOne(placeholder: string): boolean {
    return this.#withOpener.some((value) => value.includes(placeholder));
  }

  /** Where they stand in a text. */
  findIn(text: string): Span[] {
    const spans: Span[] = [];
    for (let from = 0; this.#byHead.size && from < text.length; from++) {
      for (let length = 1; length <= HEAD; length++) {
        for (const value of this.#byHead.get(text.slice(from, from + length)) ?? []) {
          const to = from + value.length;
          const isPartOfWord = value.length < DISTINCT && (isInWord(text, from) || isInWord(text, to));
          if (!isPartOfWord && text.startsWith(value, from)) spans.push([from, to]);
          else if (length === HEAD) spans.push(...shortenedAt(text, from, value));
        }
      }
    }
    return spans;
  }
}
