import { PropertyError } from "@propertyhelper/core";
import type { Entry, PropertyDocument } from "./entry.js";
import { lostBackslash } from "./misread-values.js";
import { dependsOnProfiles } from "./profiles.js";
import type { Position } from "./source-text.js";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

/** Parses the text of a `.properties` file as Java does. A name may come more than once, and then the later counts. */
export function parseProperties(text: string): Entry[] {
  return parsePropertiesDocuments(text).flatMap(({ entries }) => entries);
}

/** As `parseProperties`, with a new document after each line `#---` that is not among comments, as in Spring. */
export function parsePropertiesDocuments(
  text: string,
  { onWarning, places }: { onWarning?: (warning: PropertyError) => void; places?: boolean } = {},
): PropertyDocument[] {
  const documents: PropertyDocument[] = [{ entries: [], lists: [] }];
  const physicalLine = /[ \t\f]*([^\r\n]*)(\r\n?|\n|$)/y;
  physicalLine.lastIndex = text.startsWith("\uFEFF") ? 1 : 0;
  let pieces: string[] = [];
  /** For each of the pieces, the blanks before it on its line. */
  const indents: number[] = [];
  let isAfterSeparator = false;
  /** The character that made the line before a comment. */
  let lastMark: string | undefined;
  /** The line of a `#---` since the last entry, and that of the first which separated nothing. */
  let [dashesAt, idleDashesAt] = [0, 0];

  for (let line = 1; pieces.length || physicalLine.lastIndex < text.length; line++) {
    const [whole, content = "", lineEnd = ""] = physicalLine.exec(text) as RegExpExecArray;
    const mark = !pieces.length && (content[0] === "#" || content[0] === "!") ? content[0] : undefined;
    if (mark && /^.---\s*$/.test(whole)) dashesAt = line;
    if (mark) isAfterSeparator = mark !== lastMark && dashesAt === line;
    lastMark = isAfterSeparator ? undefined : mark;
    if (mark || (!pieces.length && !content)) continue;
    if (documents.at(-1)?.entries.length) {
      if (isAfterSeparator) documents.push({ entries: [], lists: [] });
      else idleDashesAt ||= dashesAt;
    }
    [isAfterSeparator, dashesAt] = [false, 0];
    const continues = isEscaped(content, content.length);
    indents[pieces.length] = whole.length - content.length - lineEnd.length;
    pieces.push(continues ? content.slice(0, -1) : content);
    if (!continues || (physicalLine.lastIndex === text.length && lineEnd !== "\r\n")) {
      documents.at(-1)?.entries.push(toEntry(pieces, line - pieces.length + 1, places ? indents : undefined));
      pieces = [];
    } else if (!pieces[0]) pieces = [];
  }
  if (idleDashesAt && documents.some(dependsOnProfiles)) {
    const reason =
      "This #--- is next to a comment, so it starts no document, as in Spring; move the comment below a setting.";
    onWarning?.(new PropertyError("SYNTAX", reason, { line: idleDashesAt }));
  }
  return documents;
}

/** Whether an odd number of backslashes stands before `index`. */
function isEscaped(text: string, index: number): boolean {
  let start = index;
  while (text[start - 1] === "\\") start--;
  return (index - start) % 2 === 1;
}

/** With `indents`, the entry gets the places of its name and its value. */
function toEntry(pieces: string[], line: number, indents: number[] | undefined): Entry {
  const text = pieces.join("");
  const separator = /[ \t\f]*[=:][ \t\f]*|[ \t\f]+|$/y;
  let keyEnd = 0;
  while (keyEnd < text.length && !"=: \t\f".includes(text.charAt(keyEnd)))
    keyEnd += text[keyEnd] === "\\" ? 2 : 1;
  separator.lastIndex = keyEnd;
  const valueStart = separator.test(text) ? separator.lastIndex : text.length;

  function decode(from: number, to: number, property?: string): string {
    const escaped = text.slice(from, to);
    let output = "";
    let copied = 0;
    for (let at = escaped.indexOf("\\"), count = 1; at >= 0; at = escaped.indexOf("\\", copied), count++) {
      const letter = escaped.charAt(at + 1);
      const digits = letter === "u" ? escaped.slice(at + 2, at + 6) : "";
      if (letter === "u" && !/^[\da-f]{4}$/i.test(digits))
        throw badEscape(positionIn(pieces, line, from + at).line, property);
      output +=
        escaped.slice(copied, at) +
        (digits ? String.fromCharCode(Number.parseInt(digits, 16)) : (ESCAPES[letter] ?? letter));
      copied = at + 2 + digits.length;
      // Slicing flattens a string, which in millions of pieces would take far more memory than its text.
      if (count % 2 ** 20 === 0) output = ` ${output}`.slice(1);
    }
    return output + escaped.slice(copied);
  }

  const name = decode(0, keyEnd);
  const entry: Entry = { name, value: decode(valueStart, text.length, name), line };
  const caveat = lostBackslash(text.slice(valueStart), name);
  if (caveat) entry.caveat = caveat;
  if (indents) {
    entry.nameAt = positionIn(pieces, line, 0, indents);
    entry.valueAt = positionIn(pieces, line, valueStart, indents);
  }
  return entry;
}

/** Where the character at an offset of the joined pieces is written. */
function positionIn(pieces: string[], firstLine: number, offset: number, indents: number[] = []): Position {
  let [index, rest] = [0, offset];
  while (index < pieces.length - 1 && rest >= (pieces[index] as string).length)
    rest -= (pieces[index++] as string).length;
  return { line: firstLine + index, column: (indents[index] ?? 0) + rest + 1 };
}

function badEscape(line: number, property?: string): PropertyError {
  const reason =
    "The escape \\u needs four hex digits; in a Windows path, double each backslash (C:\\\\users).";
  return new PropertyError("SYNTAX", reason, { line, property });
}
