import { type PlaceholderExpander, PropertyError } from "@propertyhelper/core";
import { DIALECTS } from "./dialects.js";
import { nameEnd } from "./name.js";

/** Options of `shellExpander`. */
export interface ShellOptions {
  /** The tool whose answers it gives. Defaults to `"compose"`. */
  dialect?: "compose" | "envsubst" | "dotenv";
  /** The names to expand. One that ends in `*` stands for all that start so. Any other stays as written. */
  only?: readonly string[];
  /** @internal Tells whether the value of a key is a secret, in which an ambiguous `$NAME` of dotenv's is an error. */
  isSecret?: (key: string) => boolean;
}

/** The options that a config may give. */
export const optionTypes = { dialect: "string", only: "array" } as const;

const DOLLAR = 36;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** Expands `$NAME` and `${NAME}`, and except for envsubst `${NAME:-word}` and its kin. An unset name is empty. */
export function shellExpander(options: ShellOptions = {}): PlaceholderExpander {
  const { dialect = "compose", only, isSecret } = options;
  if (!Object.hasOwn(DIALECTS, dialect)) {
    throw new PropertyError(
      "USAGE",
      `The option dialect must be "compose", "envsubst" or "dotenv", not "${dialect}".`,
    );
  }
  if (only !== undefined && !(Array.isArray(only) && only.every((name) => typeof name === "string"))) {
    throw new PropertyError("USAGE", 'The option only must be a list of names, such as ["HOST", "PORT"].');
  }
  const { triggers, readEscape, readBare, readBraces } = DIALECTS[dialect];
  const chosen = only && new Set(only);
  const prefixes = only?.flatMap((name) => (name.endsWith("*") ? name.slice(0, -1) : [])) ?? [];

  return {
    name: dialect,
    triggers,
    opener: "${",
    extent: readBraces ? { closer: "}", balanced: true } : "word",
    onUnset: "empty",
    readPlaceholder(text, pos, reader) {
      const start = pos.index;
      const hasBraces = text.charCodeAt(start + 1) === OPEN_BRACE;
      const from = start + (hasBraces ? 2 : 1);
      const end = nameEnd(text, from);
      if (text.charCodeAt(start) !== DOLLAR || (end === from && !hasBraces)) return readEscape?.(text, pos);

      const name = text.slice(from, end);
      const isPlain = !hasBraces || (end > from && text.charCodeAt(end) === CLOSE_BRACE);
      if (!isPlain && !readBraces) return undefined;
      if (chosen && !chosen.has(name) && !prefixes.some((prefix) => name.startsWith(prefix))) {
        pos.index++;
        return { literal: "$" };
      }
      if (!isPlain) return readBraces?.(text, pos, reader, name);
      pos.index = hasBraces ? end + 1 : end;
      return hasBraces || !readBare ? name : readBare(text, start, name, isSecret);
    },
  };
}

export default shellExpander;
