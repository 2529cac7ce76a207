import { PropertyError } from "@propertyhelper/core";
import type { SourceText } from "./source-text.js";

/** One setting of a `.env` file, as it is written. */
export interface Assignment {
  name: string;
  nameStart: number;
  /** The value with its quotes and escapes, and without its comment. */
  written: string;
  start: number;
  /** Set if the value stands in a pair of quotes. */
  quote?: string;
}

const NAME = /(export[ \t]+)?(?:([\w.-]+)[ \t]*:(?=[ \t]+\S)|([^\s=#]+)[^\S\n]*=)/y;

/** `PORT:80`, `PORT 80` and `DB_HOST db` are settings. `DATABASE SETTINGS` and `https://a.org` are notes. */
const WITHOUT_EQUALS = /^(export[ \t]+)?([A-Z][A-Z\d_]*(:[^\s/]\S*|[ \t]+\d+)|[A-Z\d]+_[A-Z\d_]+[ \t]+\S+)$/;

/** How the first line of a value ends if more follow: as a list, a command, a key's header or wrapped Base64 does. */
const OPEN_END = /[,\\{[(]$|-----BEGIN [A-Z\d ]+-----$|[A-Za-z\d+/]{60}$/;
/** From a line's end, what shows that the next line is no part of its value. */
const OWN_LINE = /$|\n[^\S\n]*(#|\n|$|(export[ \t]+)?(?![A-Za-z\d]{60})[A-Za-z_][\w.-]*[^\S\n]*(=|: ))/y;
const VALUE_BELOW = /\n[^\S\n]*(["'`{]|-----BEGIN )/y;
/** A quote here opens a value of its own. */
const AFTER_NAME = /(?<=\n(export )?[A-Z_][A-Z\d_]{0,64} ?= ?)/y;

/** Reads the settings of a text whose line ends are line feeds. */
export function* assignmentsIn(
  source: SourceText,
  onWarning?: (warning: PropertyError) => void,
): Generator<Assignment> {
  const { text } = source;
  let index = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = index;
    const match = pattern.exec(text);
    if (match) index = pattern.lastIndex;
    return match;
  }

  function fail(reason: string, at: number, property?: string): never {
    throw new PropertyError("SYNTAX", reason, { ...source.positionAt(at), property });
  }

  function warn(reason: string, at: number, owner?: string): void {
    onWarning?.(new PropertyError("SYNTAX", reason, { line: source.positionAt(at).line, owner }));
  }

  function readValue(name: string): Pick<Assignment, "written" | "start" | "quote"> {
    const blanks = take(/[^\S\n]*/y)?.[0];
    const start = index;
    const quote = take(/(?=(["'`]))/y)?.[1];
    if (quote && isAt(/[^\S\n]*[;,]/y, text, unescapedQuote(text, start) + 1)) {
      const reason = `A ";" or "," follows the closing quote; remove it, or put the whole value in the other kind of quotes.`;
      fail(reason, start, name);
    }
    // Compose and a shell read a second setting there, and dotenv takes it for a part of the first.
    if (quote && isAt(/[^\S\n]+[A-Za-z_]\w*=/y, text, unescapedQuote(text, start) + 1))
      fail("Another setting follows the closing quote; give it a line of its own.", start, name);
    const end = quote ? closingQuote(text, start) : undefined;
    if (end !== undefined) {
      index = end + 1;
      return { written: text.slice(start, index), start, quote };
    }
    const rest = take(/[^\n]*/y)?.[0] ?? "";
    if (quote && !rest.includes(quote, 1))
      fail(`The ${quote} is never closed; close it at the end of the value.`, start, name);
    if (quote) {
      const reason = `Text follows the closing quote of ${name}, so the quotes are part of its value; put the whole value in quotes.`;
      warn(reason, start, name);
    }
    const isComment = rest.startsWith("#") && (blanks || /^#+(\s|$)/.test(rest));
    const written = isComment ? "" : withoutComment(rest);
    if (written.startsWith("#")) {
      const reason = `The value of ${name} starts with "#" and is kept, where dotenv sees a comment; put it in quotes, or put a blank before the "#".`;
      warn(reason, start, name);
    }
    if (goesOn(written, text, index))
      fail(
        "The value goes on in the next line; put all of it in quotes that open on this line.",
        start,
        name,
      );
    return { written, start };
  }

  /** A name alone is how Compose passes a variable on, so only other lines get a warning. */
  function skipLine(): void {
    const start = index;
    const code = withoutComment(take(/[^\n]*/y)?.[0] ?? "");
    const isComment = /^(\/\/|;)/.test(code);
    if (!isComment && (code.includes("=") || WITHOUT_EQUALS.test(code)))
      fail("This line cannot be read; expected NAME=value.", start);
    if (/^-----(BEGIN|END) /.test(code))
      fail("This line of a key belongs to no value; put all of the key in quotes, after NAME=.", start);
    if (isComment) warn('This line is skipped; start a comment with "#".', start);
    else if (!/^(export[ \t]+)?[\w.-]+$/.test(code))
      warn('This line has no "=", and is skipped; write NAME=value, or start it with "#".', start);
  }

  for (take(/\s*/y); index < text.length; take(/\s*/y)) {
    if (take(/#[^\n]*/y)) continue;
    const lineStart = index;
    const [, keyword = "", beforeColon, name = beforeColon] = take(NAME) ?? [];
    if (name === undefined) {
      skipLine();
      continue;
    }
    const nameStart = lineStart + keyword.length;
    if (/^["'`]/.test(name)) fail("A name cannot stand in quotes; write NAME=value.", nameStart);
    if (/[+:?]$/.test(name))
      fail(
        `There is no "${name.at(-1)}="; write NAME=value, in which \${NAME} is its earlier value.`,
        nameStart,
      );
    yield { name, nameStart, ...readValue(name) };
  }
}

function isAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** Whether the line after a value without quotes, which would be lost, was meant as a part of it. */
function goesOn(written: string, text: string, lineEnd: number): boolean {
  if (!written) return isAt(VALUE_BELOW, text, lineEnd);
  return OPEN_END.test(written.slice(-64)) && !isAt(OWN_LINE, text, lineEnd);
}

/** The next quote like that at `start` which no backslash escapes, or the text's end. */
function unescapedQuote(text: string, start: number): number {
  const quote = text.charAt(start);
  let end = start + 1;
  while (end < text.length && text[end] !== quote) end += quote !== "`" && text[end] === "\\" ? 2 : 1;
  // Then the backslash was the end of a path, as in 'C:\dir\'.
  return text[end] === quote && isAt(AFTER_NAME, text, end) ? text.indexOf(quote, start + 1) : end;
}

/** Where the quote at `start` is closed. Only blanks and a comment may follow that place on its line. */
function closingQuote(text: string, start: number): number | undefined {
  const quote = text.charAt(start);
  const endsValue = (at: number): boolean => at < text.length && isAt(/[^\S\n]*(?:#|\n|$)/y, text, at + 1);

  const end = unescapedQuote(text, start);
  if (endsValue(end)) return end;

  // dotenv also reads "{"a":1}" and "C:\dir\": any quote on the first line, and further while each is escaped.
  const reachable: number[] = [];
  const lineEnd = text.indexOf("\n", start);
  let areAllEscaped = true;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (lineEnd >= 0 && at > lineEnd && !areAllEscaped) break;
    reachable.push(at);
    areAllEscaped &&= text[at - 1] === "\\";
  }
  return (
    reachable.find((at) => isAt(/[^\S\n]+#|[^\S\n]*(?:\n|$)/y, text, at + 1)) ?? reachable.find(endsValue)
  );
}

const withoutComment = (text: string): string => (text.split(/[ \t]#/, 1)[0] ?? "").trim();
