// No list of patterns finds every secret on a line. So a message quotes the line's key and its placeholder, and no other text.
import type { Secrets } from "@propertyhelper/secrets";
import type { Quotation } from "../problem.js";
import type { Draft } from "./draft.js";
import { type Excerpt, LongSource } from "./source.js";

/** The start of a line that names a key, as in `image: `, `export A=` and `"name": `. */
const KEY = /^\s*(?:export\s+|-\s+)?["']?[\w.[\]-]+["']?\s*(?:=\s*|:\s+)/;

/** What tells nothing of a value, and may be shown. */
const LAYOUT = /^[\s"',-]*$/;

/** What follows a name in a placeholder: an operator, an operand and a closer. */
const OPERATION = /^(\s*(?::[-=+?]?|[-=+?|#%/,^]{1,2})\s?)(.*?)(\s?[})\]>]?)$/s;

/** An operand that may be shown: a short word or number, or a mask. */
const PLAIN = /^([A-Za-z]{0,12}|-?[\d.]{1,8}|\*+)$/;

/** A problem's details as people may see them. */
export function maskedError(draft: Draft, excerpt: Excerpt | undefined, secrets: Secrets): Draft["error"] {
  const error = withoutSecrets(draft, excerpt, secrets);
  const { reference, property } = error;
  return reference && !secrets.reveals ? { ...error, reference: withoutOperand(reference, property) } : error;
}

/** A placeholder with `…` for a default or another operand that is more than a plain word. */
function withoutOperand(reference: string, property = ""): string {
  // To Ant's syntax, another tool's default is a part of the name.
  const [name = ""] = property.split(/:[-=+?]/, 1);
  const nameAt = name ? reference.indexOf(name) : -1;
  const isSpelledOut = nameAt >= 0 && !/\w/.test(reference.slice(0, nameAt));
  const end = isSpelledOut ? nameAt + name.length : reference.search(/[:|?=]|$/);
  const [, operator, operand = "", closer] = OPERATION.exec(reference.slice(end)) ?? [];
  // The second brace of `{{ a | b }}` is no part of the operand.
  const inner = operand.replace(/[\s}]{1,2}$/, "");
  // In a chain of filters, each name and each argument is an operand.
  const isPlain = (operator?.includes("|") ? inner.split(/ ?[|:] ?/) : [inner]).every((it) => PLAIN.test(it));
  return isPlain ? reference : `${reference.slice(0, end)}${operator}…${closer}`;
}

function withoutSecrets(
  { error, setting, owner }: Draft,
  excerpt: Excerpt | undefined,
  secrets: Secrets,
): Draft["error"] {
  if (setting) return secrets.maskDetails(error, { text: String(setting.value), owner: setting.name });
  const { text = error.reference ?? "", index = 0 } = excerpt ?? {};
  if (owner === undefined || !secrets.has(owner))
    return secrets.maskDetails({ ...error, offset: index }, { text });
  // In a build file, a secret's name may stand on another line than its value, which reaches to the nearest quotes or tags.
  const head = text.slice(0, index).split(/["'>]/).at(-1) as string;
  const value = head + text.slice(index).split(/["'<]/, 1)[0];
  return secrets.maskDetails({ ...error, offset: head.length }, { text: value, owner });
}

/** What to show of a problem's line. `shown` is its placeholder, masked. */
export function quote(
  { error: { reference = "", file = "" }, setting, template }: Draft,
  shown: string | undefined,
  { text, index, line, column }: Excerpt,
  secrets: Secrets,
): Quotation {
  // A broken placeholder is known only by its opener.
  const opener = /^(?:[^\w\s]\{|\W)/.exec(text.slice(index))?.[0] ?? "";
  const length = reference.length || opener.length;
  if (secrets.reveals) return { text, from: index, to: index + length };
  const before = text.slice(0, index);
  const isYaml = template instanceof LongSource && /\.ya?ml$/.test(file);
  const mayHaveKey = isYaml ? outerLinesOf(template).has(line) : !setting || setting.line === line;
  const startsEntry = index === column - 1 && mayHaveKey;
  const key = (startsEntry && KEY.exec(before)?.[0]) || "";
  const abridged = (part: string): string => (LAYOUT.test(part) ? part : "…");
  const head = secrets.maskText(key) + abridged(before.slice(key.length));
  const placeholder = (shown || opener).replace(/[\r\n].*/s, "");
  const tail = abridged(text.slice(index + length));
  return { text: head + placeholder + tail, from: head.length, to: head.length + placeholder.length };
}

/** A line of YAML on which a text starts. The first group reaches to its key, or else to its dash. */
const STARTS_TEXT = /^(?:([ -]*)[\w"'][\w."'-]*: +(?:[&!]\S* +)?[^\s#&!{[]|( *)- +[|>])/;

const outerLines = new WeakMap<LongSource, Set<number>>();

/** The lines of YAML that are known not to go on with a text, as those of `command: |` do. */
function outerLinesOf(source: LongSource): ReadonlySet<number> {
  const known = outerLines.get(source);
  if (known) return known;
  const [start = ""] = source.pieces();
  const lines = new Set<number>();
  let keyIndent = Infinity;
  for (const [index, text] of start.split(/\r\n?|\n/).entries()) {
    const indent = text.search(/\S/);
    if (indent < 0 || indent > keyIndent) continue;
    lines.add(index + 1);
    keyIndent = STARTS_TEXT.exec(text)?.slice(1).join("").length ?? Infinity;
  }
  outerLines.set(source, lines);
  return lines;
}
