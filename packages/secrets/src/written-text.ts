// Broken text is what gets quoted, so this goes by the look of a text, and asks no expander and no parser.
import { passwordsIn } from "./addresses.js";
import { secretLooksIn } from "./looks.js";
import { soundsSecret } from "./names.js";
import type { Span } from "./spans.js";

/** What is known of the names in a text. */
export interface Names {
  has(name: string): boolean;
  /** Whether this is an evaluator's prefix, such as `secret:`, so that no default follows it. */
  isPrefix(text: string): boolean;
  /** Whether an evaluator reads this as an expression, so that a bar in it starts a filter and no default. */
  isExpression(text: string): boolean;
}

/** Each finds a name, and ends where its value starts. The second pattern takes a value that is not in quotes. */
const PAIRS: [name: RegExp, value: RegExp][] = [
  [/(?<![\w.-])(?:-D)?([\w.-]{1,128})(?:=(?!\.\.\.|VALUE\b)|:-)/g, /((Basic|Bearer|Token) )?[^\s&;"]*/y],
  // In a connection string, a value may hold blanks.
  [/;([\w ]{1,64})=/g, /[^;"\n]*/y],
  [
    /(?<![\w.-])((?:proxy-)?authorization|(?:x|api|private)-[\w-]{1,64})["']?: +/gi,
    /((Basic|Bearer|Token) )?[^\s"',]*/y,
  ],
  [/[{,]\s{0,64}"([^"\n]{1,128})"\s?:\s?/g, /[[{].*|[^\s,}]*/y],
  [/(?<![\w-])--([\w-]{1,128}) (?!-)/g, /\S*/y],
];

const QUOTED = /"(?:\\.|[^"\\]){0,4096}(?="(?![^\s,;/>)}\]]))|'[^']*(?='(?![^\s,;/>)}\]]))/y;

/** A longer default is hidden whole, which bounds how deep the search goes. */
const LONGEST_SEARCHED_DEFAULT = 256;

/** Finds the secrets in a text whose placeholders are not filled. */
export class WrittenText {
  readonly #text: string;
  readonly #names: Names;
  /** For the start of each `${` and `{{`, the index of its closer, if it has one. */
  readonly #closers = new Map<number, number | undefined>();
  /** The text with NULs in place of its placeholders, whose colons and blanks separate nothing. */
  readonly #flat: string;

  constructor(text: string, names: Names) {
    this.#text = text;
    this.#names = names;
    const open: number[] = [];
    for (const { 0: sign, index } of text.matchAll(/\$\{|\{(?=\{)|[{}]/g)) {
      if (sign !== "}") open.push(index);
      if (sign === "${" || text.startsWith("{{", index)) this.#closers.set(index, undefined);
      const start = sign === "}" ? open.pop() : undefined;
      if (start !== undefined && this.#closers.has(start)) this.#closers.set(start, index);
    }
    let flat = "";
    for (const [start, closer] of this.#closers) {
      if (closer !== undefined && start >= flat.length)
        flat += text.slice(flat.length, start) + "\0".repeat(closer + 1 - start);
    }
    this.#flat = flat + text.slice(flat.length);
  }

  /** Keys, tokens and hashes, the passwords of URLs, the defaults of secrets, and what follows a secret's name, as in `?token=`. */
  secrets(): Span[] {
    return [
      ...secretLooksIn(this.#text),
      ...passwordsIn(this.#text),
      ...(this.#closers.size ? passwordsIn(this.#flat) : []),
      ...this.defaults(),
      ...this.#valuesOf(),
      ...(this.#closers.size ? this.#valuesOf({ isInside: true }) : []),
    ].flatMap((span) => this.literalsIn(span));
  }

  /** What is to be hidden of a stretch that spells a secret: all but the placeholders that were surely meant as such. */
  literalsIn([from, to]: Span): Span[] {
    const stretch = this.#text.slice(from, to);
    // "$ecret" may be a password, where "$DB_PASS" is not.
    if (/^\$[A-Z_][A-Z\d_]*$/.test(stretch) && (/[A-Z]_[A-Z]/.test(stretch) || soundsSecret(stretch)))
      return [];
    const spans: Span[] = [];
    let start = from;
    for (const { index } of stretch.matchAll(/\$\{|\{\{/g)) {
      const end = (this.#closers.get(from + index) ?? to) + 1;
      if (from + index < start || end > to || !isMeant(stretch, index, end - from)) continue;
      // A default may name another variable, as in `${PASSWORD:-${OLD_PASSWORD}}`.
      const defaults = this.#defaultAt(from + index, () => true).flatMap((span) =>
        span[1] - span[0] > LONGEST_SEARCHED_DEFAULT ? [span] : this.literalsIn(span),
      );
      spans.push([start, from + index], ...defaults);
      start = end;
    }
    return [...spans, [start, to]];
  }

  /** The defaults of secrets. */
  defaults(): Span[] {
    const spans: Span[] = [];
    for (const start of this.#closers.keys()) {
      if (start >= (spans.at(-1)?.[1] ?? 0))
        spans.push(...this.#defaultAt(start, (name) => this.#names.has(name)));
    }
    return spans;
  }

  /** The default of the placeholder that starts here, if it has one for a name that counts. */
  #defaultAt(start: number, counts: (name: string) => boolean): Span[] {
    const inside = start + 2;
    const closer = this.#closers.get(start);
    const end = closer === undefined ? this.#text.length : closer - (this.#text[start] === "{" ? 1 : 0);
    const head = this.#text
      .slice(inside, Math.min(end, inside + 256))
      .replace(/(:\?|[{\n]).*|:\d+:\d+$/s, "");
    for (const { 0: operator, index } of head.matchAll(/:[-=+]?|[-=|]|\?\?/g)) {
      const name = head.slice(0, index).trim();
      // In `${key-store}` the dash is part of the name.
      const isOperator =
        operator === "-"
          ? /^[A-Z\d_]+$|^[a-z\d]+_\w+$/.test(name)
          : operator !== ":+" && !this.#names.isPrefix(`${name}:`);
      if (!isOperator || !counts(name)) continue;
      const from = inside + index + operator.length;
      if (operator !== "|" || !this.#names.isExpression(this.#text.slice(inside, end))) return [[from, end]];
      // The names of filters are no secret, but anything after them may be.
      const [filters = ""] = /^[\w|\s-]*:?/.exec(this.#text.slice(from, end)) ?? [];
      return [[from + filters.length, end]];
    }
    return [];
  }

  /** The values that follow a secret's name. With `isInside`, those in placeholders, which the flat text does not show. */
  #valuesOf({ isInside = false } = {}): Span[] {
    const spans: Span[] = [];
    const text = isInside ? this.#text : this.#flat;
    for (const [named, unquoted] of PAIRS) {
      let reached = 0;
      for (const match of text.matchAll(named)) {
        const start = match.index + match[0].length;
        // What follows ":-" in a placeholder is its default, which is found as such.
        if (isInside && (match[0].endsWith(":-") || this.#flat[match.index] !== "\0")) continue;
        if (start < reached || !this.#names.has(match[1] as string)) continue;
        QUOTED.lastIndex = unquoted.lastIndex = start;
        const quoted = QUOTED.exec(text)?.[0];
        const rest = /["']/.test(text.charAt(start)) ? text.length - start : unquoted.exec(text)?.[0].length;
        reached = start + (quoted?.length ?? rest ?? 0);
        spans.push([quoted ? start + 1 : start, reached]);
      }
    }
    return spans;
  }
}

/** A password can hold `${` and `}` by chance. A placeholder is meant if it stands alone, or is spelled and set off as names are. */
function isMeant(stretch: string, start: number, end: number): boolean {
  if (start === 0 && end === stretch.length) return true;
  const name = /^\s*([\w.-]+)\s*[:?|}[]/.exec(stretch.slice(start + 2, Math.min(end, start + 256)))?.[1];
  if (!name || /\d[a-z]/i.test(name)) return false;
  const isSetOff =
    /^[\s/:._}-]?$/.test(stretch.charAt(start - 1)) && /^[\s/:._$-]?$/.test(stretch.charAt(end));
  return isSetOff || /[a-z][._][a-z]/i.test(name);
}
