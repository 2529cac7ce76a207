import { PropertyError } from "@propertyhelper/core";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const LETTERS: Record<string, string> = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" };

const toEntity = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

function toBackslashed(character: string): string {
  if (/[ -~]/.test(character)) return `\\${character}`;
  return `\\${LETTERS[character] ?? `u${character.charCodeAt(0).toString(16).padStart(4, "0")}`}`;
}

function refuse(value: string, forbidden: RegExp, holder: string): void {
  if (!forbidden.test(value)) return;
  const reason = `${holder} cannot hold a character of this value; remove it, or encode the value, as in Base64.`;
  throw new PropertyError("ENCODING", reason);
}

/** Functions for the option `escape`, named as the command's `--escape` names them. */
export const escapes = {
  /** Fits a value between the template's double quotes. */
  json: (value: string): string => JSON.stringify(value).slice(1, -1),

  /** Fits a value in text or in an attribute. A character that XML forbids is an `ENCODING` error. */
  xml(value: string): string {
    refuse(value, /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u, "XML");
    // In an attribute, a parser would turn bare white space into spaces.
    return value.replace(/[&<>"\t\n\r]/g, toEntity).replaceAll("'", "&apos;");
  },

  /** Fits a value in text or in a quoted attribute. It does not make a script, a style or a URL safe. */
  html: (value: string): string => value.replace(/[&<>"']/g, toEntity),

  /** Makes a value one word, with its own quotes. A NUL or half a surrogate pair is an `ENCODING` error. */
  shell(value: string): string {
    refuse(value, /[\0\uD800-\uDFFF]/u, "A shell");
    return `'${value.replaceAll("'", "'\\''")}'`;
  },

  /** Fits a value after the `=`, in pure ASCII, which reads the same in every encoding that a reader may assume. */
  properties: (value: string): string => value.replace(/^ | $|\\|[^ -~]/g, toBackslashed),
};
