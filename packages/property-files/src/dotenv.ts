import { PropertyError, type ValueSyntax } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import type { Entry } from "./entry.js";
import { SourceText } from "./source-text.js";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", '"': '"' };

const LITERAL: ValueSyntax = { isLiteral: true };
/** What becomes of an unset name is for the helper to say. */
const EXPANDED: ValueSyntax = {
  expander: { ...shellExpander({ dialect: "dotenv" }), onUnset: undefined },
  seesEarlier: true,
};

/** Parses `NAME=value` lines, with `export`, comments, and quoted values that may span lines. */
export function parseDotenv(original: string, onWarning?: (warning: PropertyError) => void): Entry[] {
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

  function quoted(quote: string, name: string): string {
    let end = index + 1;
    while (end < text.length && text[end] !== quote) end += quote === '"' && text[end] === "\\" ? 2 : 1;
    if (end >= text.length) fail(`the ${quote} is never closed`, name);
    const value = text.slice(index + 1, end);
    index = end + 1;
    if (!take(/[^\S\n]*(?:#[^\n]*)?(?=\n|$)/y)) fail("unexpected text after the closing quote", name);
    return quote === '"'
      ? value.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole)
      : value;
  }

  /** A name alone is how Compose passes a variable on, so only other lines get a warning. */
  function skipLine(line: number): void {
    const content = /[^\n]*/y;
    content.lastIndex = index;
    const code = withoutComment(content.exec(text)?.[0] ?? "");
    if (code.includes("=")) fail("expected NAME=value");
    if (!/^(export[ \t]+)?[\w.-]+$/.test(code)) {
      onWarning?.(new PropertyError("SYNTAX", 'this line has no "=", and is skipped', { line }));
    }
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
    const quote = take(/[^\S\n]*(?=(["'`]))/y)?.[1];
    const value = quote ? quoted(quote, name) : withoutComment(take(/[^\n]*/y)?.[0] ?? "");
    const syntax = quote === "'" || quote === "`" ? LITERAL : value.includes("$") ? EXPANDED : undefined;
    entries.push(syntax ? { name, value, line, syntax } : { name, value, line });
  }
  return entries;
}

const withoutComment = (text: string): string => (text.split(/[ \t]#/, 1)[0] ?? "").trim();
