import { PropertyError, type ValueSyntax } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { mangledPath, partlyQuoted, SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";

/** `\$` becomes `$$`, which the expander then halves. */
const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  '"': '"',
  "\\": "\\",
  $: "$$",
};

/** A name alone, which passes a variable on. Its value is that name, and all of it is the placeholder. */
export const PASSED_ON: ValueSyntax = {
  expander: {
    name: "name alone",
    readPlaceholder(name, pos) {
      pos.index = name.length;
      return { name, evaluate: ({ lookup }) => lookup(name) ?? "" };
    },
  },
};

const LITERAL: ValueSyntax = { isLiteral: true, inOrder: true };
const PLAIN: ValueSyntax = { inOrder: true };

/** Parses a `.env` file as Compose does. A name alone is a setting too, with the syntax `PASSED_ON`. */
export function parseEnvFile(original: string): Setting[] {
  const text = original.replace(/\r\n?/g, "\n");
  const source = new SourceText(text);
  const expanded: ValueSyntax = {
    expander: shellExpander({ dialect: "compose" }),
    seesEarlier: true,
    inOrder: true,
  };
  const settings: Setting[] = [];
  let index = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = index;
    const match = pattern.exec(text);
    if (match) index = pattern.lastIndex;
    return match;
  }

  function fail(reason: string): never {
    throw new PropertyError("SYNTAX", reason, source.positionAt(index));
  }

  function quoted(quote: string, name: string): string {
    let end = index + 1;
    while (end < text.length && text[end] !== quote) end += text[end] === "\\" ? 2 : 1;
    if (end >= text.length)
      fail(
        `The ${quote} of ${name} is never closed; ${text.includes(`\\${quote}`, index) ? "to Compose, a quote after a backslash closes nothing" : "add one where the value ends"}.`,
      );
    const inner = text.slice(index + 1, end);
    index = end + 1;
    return inner.replace(/\\(0[0-3][0-7]{2}|.)/g, (whole, code: string) => {
      if (quote === "'") return code === "'" ? code : whole;
      return code.length > 1 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? whole);
    });
  }

  for (take(/\s*/y); index < text.length; take(/\s*/y)) {
    if (take(/#[^\n]*/y)) continue;
    take(/export[ \t]+(?=[^\s=:#])/y);
    const nameAt = source.positionAt(index);
    const [, name = "", separator] =
      take(/([\p{L}\p{N}_.[\]-]+)[^\S\n]*(?:([=:])[^\S\n]*|(?=\n|$|#))/uy) ??
      fail("Compose expects NAME=value here; if this belongs to a value, put all of that value in quotes.");
    if (!separator) {
      settings.push({ name, value: name, line: nameAt.line, nameAt, valueAt: nameAt, syntax: PASSED_ON });
      continue;
    }
    const quote = take(/(?=(["']))/y)?.[1];
    const start = index;
    const value = quote ? quoted(quote, name) : (take(/[^\n]*/y)?.[0].split(" #", 1)[0] ?? "").trimEnd();
    const syntax = quote === "'" ? LITERAL : value.includes("$") ? expanded : PLAIN;
    const caveat = caveatOf(quote ? text.slice(start, index) : value, name);
    const valueAt = source.positionAt(quote ? start + 1 : start);
    settings.push({ name, value, line: nameAt.line, nameAt, valueAt, syntax, caveat });
  }
  return settings;
}

/** Parses an `env_file` of `format: raw`, in which all that follows the `=` is text. */
export function parseRawEnvFile(text: string): Setting[] {
  return text.split(/\r?\n/).flatMap((written, index): Setting | [] => {
    const [head = "", indent = "", name = "", equals] = /^(\s*)([^=]*)(=)?/.exec(written) ?? [];
    if (!(name || equals) || name.startsWith("#")) return [];
    const line = index + 1;
    const nameAt = { line, column: indent.length + 1 };
    if (!/^\S+$/.test(name))
      throw new PropertyError("SYNTAX", "In a raw env_file, Compose expects a name without spaces.", nameAt);
    if (!equals) return { name, value: name, line, nameAt, valueAt: nameAt, syntax: PASSED_ON };
    const valueAt = { line, column: head.length + 1 };
    return { name, value: written.slice(head.length), line, nameAt, valueAt, syntax: LITERAL };
  });
}

/** What to tell of a value, as it is written, that is surely not what its author meant. */
function caveatOf(written: string, name: string): string | undefined {
  if (written.startsWith('"')) return mangledPath(written.slice(1, -1), name, /\\[abfnrtv]/);
  if (!/^#+(\s|$)/.test(written)) return partlyQuoted(written, name);
  return `Compose takes the comment after "${name}=" for the value; move it to a line of its own.`;
}
