import { PropertyError, type ValueSyntax } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import type { Entry } from "./entry.js";
import { joinedQuotes, mangledPath, partlyQuoted } from "./slips.js";
import { SourceText } from "./source-text.js";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", '"': '"' };

const LITERAL: ValueSyntax = { isLiteral: true };
/** What becomes of an unset name is for the helper to say. */
const EXPANDED: ValueSyntax = {
  expander: { ...shellExpander({ dialect: "dotenv" }), onUnset: undefined },
  seesEarlier: true,
};

/** Options of `parseDotenv`. */
export interface DotenvOptions {
  /** Gives an entry's `caveat`, from its value as written: with its quotes and escapes, and without its comment. */
  caveatOf?: (written: string, name: string) => string | undefined;
}

/** Parses `NAME=value` lines, with `export`, comments, and quoted values that may span lines. */
export function parseDotenv(
  original: string,
  onWarning?: (warning: PropertyError) => void,
  { caveatOf }: DotenvOptions = {},
): Entry[] {
  const text = original.replace(/\r\n?/g, "\n");
  const source = new SourceText(text);
  const entries: Entry[] = [];
  let index = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = index;
    const match = pattern.exec(text);
    if (match) index = pattern.lastIndex;
    return match;
  }

  function fail(reason: string, property?: string): never {
    throw new PropertyError("SYNTAX", reason, { ...source.positionAt(index), property });
  }

  function warn(reason: string, line: number, owner?: string): void {
    onWarning?.(new PropertyError("SYNTAX", reason, { line, owner }));
  }

  /** The value at `index` as it is written, and its quote if it stands in a pair of them. */
  function readValue(name: string, line: number): { written: string; quote?: string } {
    const quote = take(/[^\S\n]*(?=(["'`]))/y)?.[1];
    const end = quote ? closingQuote(text, index) : undefined;
    if (end !== undefined) {
      const written = text.slice(index, end + 1);
      index = end + 1;
      return { written, quote };
    }
    const start = index;
    const rest = take(/[^\n]*/y)?.[0] ?? "";
    if (quote && !rest.includes(quote, 1)) {
      index = start;
      fail(`The ${quote} is never closed; close it at the end of the value.`, name);
    }
    if (quote) {
      const reason = `Text follows the closing quote of ${name}, so the quotes are part of its value; put the whole value in quotes.`;
      warn(reason, line, name);
    }
    if (/^#+(\s|$)/.test(rest)) return { written: "" };
    if (rest.startsWith("#")) {
      const reason = `The value of ${name} starts with "#" and is kept, where dotenv sees a comment; put it in quotes, or put a blank before the "#".`;
      warn(reason, line, name);
    }
    return { written: withoutComment(rest) };
  }

  /** A name alone is how Compose passes a variable on, so only other lines get a warning. */
  function skipLine(line: number): void {
    const content = /[^\n]*/y;
    content.lastIndex = index;
    const code = withoutComment(content.exec(text)?.[0] ?? "");
    if (code.includes("=")) fail("This line cannot be read; expected NAME=value.");
    if (!/^(export[ \t]+)?[\w.-]+$/.test(code))
      warn('This line has no "=", and is skipped; write NAME=value, or start it with "#".', line);
    index = content.lastIndex;
  }

  for (take(/\s*/y); index < text.length; take(/\s*/y)) {
    if (take(/#[^\n]*/y)) continue;
    const { line } = source.positionAt(index);
    const name = take(/(?:export[ \t]+)?([^\s=#]+)[^\S\n]*=/y)?.[1];
    if (name === undefined) {
      skipLine(line);
      continue;
    }
    if (/^["'`]|[+:?]$/.test(name)) {
      const reason = `The quotes or the sign before "=" count as part of this name, and dotenv skips such a line; write NAME=value.`;
      warn(reason, line);
    }
    const { written, quote } = readValue(name, line);
    const inner = quote ? written.slice(1, -1) : written;
    const entry: Entry = { name, value: quote === '"' ? withoutEscapes(inner) : inner, line };
    if (quote === "'" || quote === "`") entry.syntax = LITERAL;
    else if (inner.includes("$")) entry.syntax = EXPANDED;
    const caveat =
      (quote ? joinedQuotes(inner, quote, name) : partlyQuoted(written, name)) ??
      (quote === '"' ? mangledPath(inner, name, /\\[nr]/) : undefined) ??
      caveatOf?.(written, name);
    if (caveat) entry.caveat = caveat;
    entries.push(entry);
  }
  return entries;
}

/** Where the quote at `start` is closed. Only blanks and a comment may follow that place on its line. */
function closingQuote(text: string, start: number): number | undefined {
  const quote = text.charAt(start);
  const isFollowedBy = (pattern: RegExp, at: number): boolean => {
    pattern.lastIndex = at + 1;
    return at < text.length && pattern.test(text);
  };
  const endsValue = (at: number): boolean => isFollowedBy(/[^\S\n]*(?:#|\n|$)/y, at);

  let end = start + 1;
  while (end < text.length && text[end] !== quote) end += quote === '"' && text[end] === "\\" ? 2 : 1;
  if (endsValue(end)) return end;

  // dotenv also reads "{"a":1}", "C:\dir\" and 'it\'s': any quote on the first line, and further while each is escaped.
  const reachable: number[] = [];
  const lineEnd = text.indexOf("\n", start);
  let areAllEscaped = true;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (lineEnd >= 0 && at > lineEnd && !areAllEscaped) break;
    reachable.push(at);
    areAllEscaped &&= text[at - 1] === "\\";
  }
  return reachable.find((at) => isFollowedBy(/[^\S\n]+#|[^\S\n]*(?:\n|$)/y, at)) ?? reachable.find(endsValue);
}

const withoutEscapes = (text: string): string =>
  text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);

const withoutComment = (text: string): string => (text.split(/[ \t]#/, 1)[0] ?? "").trim();
