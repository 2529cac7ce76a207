// No list of patterns finds every secret on a line. So a message quotes the line's key and its placeholder, and no other text.
import type { Secrets } from "@propertyhelper/secrets";
import type { Quotation } from "../problem.js";
import type { Draft } from "./draft.js";
import type { Excerpt } from "./source.js";

/** The start of a line that names a key, as in `image: `, `export A=` and `"name": `. */
const KEY = /^\s*(?:export\s+|-\s+)?["']?[\w.[\]-]+["']?\s*(?:=\s*|:\s+)/;

/** What tells nothing of a value, and may be shown. */
const LAYOUT = /^[\s"',-]*$/;

/** A problem's details as people may see them. */
export function maskedError(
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
  { error: { reference = "" }, setting }: Draft,
  shown: string | undefined,
  { text, index, line, column }: Excerpt,
  secrets: Secrets,
): Quotation {
  // A broken placeholder is known only by its opener.
  const opener = /^(?:[^\w\s]\{|\W)/.exec(text.slice(index))?.[0] ?? "";
  const length = reference.length || opener.length;
  if (secrets.reveals) return { text, from: index, to: index + length };
  const before = text.slice(0, index);
  const startsEntry = index === column - 1 && (!setting || setting.line === line);
  const key = (startsEntry && KEY.exec(before)?.[0]) || "";
  const abridged = (part: string): string => (LAYOUT.test(part) ? part : "…");
  const head = secrets.maskText(key) + abridged(before.slice(key.length));
  const placeholder = (shown || opener).replace(/[\r\n].*/s, "");
  const tail = abridged(text.slice(index + length));
  return { text: head + placeholder + tail, from: head.length, to: head.length + placeholder.length };
}
