import { PropertyError } from "@propertyhelper/core";

const XML_ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

const LETTERS: Record<string, string> = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" };

/** Neither a NUL nor half a surrogate pair survives in a shell's or a process's variable. */
export const fitsInVariable = (value: string): boolean => !/[\0\uD800-\uDFFF]/u.test(value);

/** What `--escape` does to each inserted value. */
export const ESCAPES = {
  /** For use between the template's double quotes. */
  json: (value: string): string => JSON.stringify(value).slice(1, -1),
  xml(value: string): string {
    if (/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u.test(value)) {
      throw new PropertyError("ENCODING", "XML cannot hold a character of this value");
    }
    // In an attribute, a parser would turn bare white space into spaces.
    return value.replace(
      /[&<>"'\t\n\r]/g,
      (character) => XML_ENTITIES[character] ?? `&#${character.charCodeAt(0)};`,
    );
  },
  properties: (value: string): string => escapeProperty(value, /^ | $|\\|[^ -~]/g),
  /** One word, with its own quotes. */
  shell(value: string): string {
    if (!fitsInVariable(value))
      throw new PropertyError("ENCODING", "a shell cannot hold a character of this value");
    return `'${value.replaceAll("'", "'\\''")}'`;
  },
};

export const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");

/** Pure ASCII, which reads the same in every encoding that a reader may assume. */
export function escapeProperty(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `\\${LETTERS[character] ?? (/[ -~]/.test(character) ? character : `u${hex(character)}`)}`,
  );
}
