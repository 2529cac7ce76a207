import { PropertyError, type ValueSyntax } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { Secrets } from "@propertyhelper/secrets";
import { assignmentsIn } from "./dotenv-lines.js";
import type { Entry } from "./entry.js";
import { joinedQuotes, mangledPath, partlyQuoted } from "./misread-values.js";
import { SourceText } from "./source-text.js";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", '"': '"' };

const LITERAL: ValueSyntax = { isLiteral: true };

/** Options of `parseDotenv`. */
export interface DotenvOptions {
  /** Gives an entry's `caveat`, from its value as written: with its quotes and escapes, and without its comment. */
  caveatOf?: (written: string, name: string) => string | undefined;
  /** Gives each entry its `nameAt` and its `valueAt`. */
  places?: boolean;
  /** More names of secrets, in whose values an ambiguous `$NAME` is an error. */
  secrets?: readonly string[];
}

/** Parses `NAME=value` lines, with `export`, comments, and quoted values that may span lines. */
export function parseDotenv(
  text: string,
  onWarning?: (warning: PropertyError) => void,
  { caveatOf, places, secrets }: DotenvOptions = {},
): Entry[] {
  const source = new SourceText(withLineFeeds(text));
  const expanded = expandedWith(new Secrets(secrets));
  return Array.from(assignmentsIn(source, onWarning), ({ name, nameStart, written, start, quote }) => {
    const nameAt = source.positionAt(nameStart);
    const inner = quote ? written.slice(1, -1) : written;
    const entry: Entry = { name, value: quote === '"' ? withoutEscapes(inner) : inner, line: nameAt.line };
    if (isLiteral(quote)) entry.syntax = LITERAL;
    else if (inner.includes("$")) entry.syntax = expanded;
    const caveat =
      (quote ? joinedQuotes(inner, quote, name) : partlyQuoted(written, name)) ??
      (quote === '"' ? mangledPath(inner, name, /\\[nr]/) : undefined) ??
      caveatOf?.(written, name);
    if (caveat) entry.caveat = caveat;
    if (places) Object.assign(entry, { nameAt, valueAt: source.positionAt(quote ? start + 1 : start) });
    return entry;
  });
}

/** A `.env` text with blanks in place of its comments and its literal values. */
export function withoutDotenvComments(original: string): string {
  const text = withLineFeeds(original);
  const blank = (stretch: string): string => stretch.replace(/[^\n]/g, " ");
  const withoutComments = (lines: string): string => lines.replace(/(?<!\S)#[^\n]*/g, blank);
  let result = "";
  try {
    for (const { written, start, quote } of assignmentsIn(new SourceText(text))) {
      result += withoutComments(text.slice(result.length, start));
      result += isLiteral(quote) ? blank(written) : written;
    }
  } catch (error) {
    // A template may be no .env file until it is filled.
    if (!(error instanceof PropertyError)) throw error;
  }
  result += withoutComments(text.slice(result.length));
  const lineEnds = original.matchAll(/\r\n?|\n/g);
  return result.replace(/\n/g, () => lineEnds.next().value?.[0] ?? "");
}

/** What becomes of an unset name is for the helper to say. */
function expandedWith(secrets: Secrets): ValueSyntax {
  const expander = shellExpander({ dialect: "dotenv", isSecret: (key) => secrets.has(key) });
  return { expander: { ...expander, onUnset: undefined }, seesEarlier: true };
}

const isLiteral = (quote: string | undefined): boolean => quote === "'" || quote === "`";

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");

const withoutEscapes = (text: string): string =>
  text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
