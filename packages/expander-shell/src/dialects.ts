import {
  type ParsePosition,
  type PlaceholderReader,
  PropertyError,
  type Reading,
} from "@propertyhelper/core";
import { readBareName } from "./bare-names.js";
import { type Grammar, readOperation } from "./operators.js";

/** What a tool does beyond `$NAME` and `${NAME}`. */
interface Dialect {
  triggers: string;
  readEscape?(text: string, pos: ParsePosition): Reading | undefined;
  /** Reads a `$NAME`, if it is more than that name. */
  readBare?: typeof readBareName;
  /** Reads a `${` that holds more than a name. `name` is the one that it starts with, and may be empty. */
  readBraces?(text: string, pos: ParsePosition, reader: PlaceholderReader, name: string): Reading | undefined;
}

const DOLLAR = { literal: "$" };
const DOLLARS = { literal: "$$" };
const BACKSLASHES = { literal: "\\\\" };

function skip(text: string, pos: ParsePosition, pair: string, reading: Reading): Reading | undefined {
  if (!text.startsWith(pair, pos.index)) return undefined;
  pos.index += pair.length;
  return reading;
}

/** What stands between the braces at `pos`, if `pattern` matches them. */
function readBody(text: string, pos: ParsePosition, pattern: RegExp): string | undefined {
  pattern.lastIndex = pos.index;
  const body = pattern.exec(text)?.[1];
  if (body !== undefined) pos.index = pattern.lastIndex;
  return body;
}

function refuse(otherWay = ""): never {
  const forms = "${NAME}, or NAME with one of :- - :+ + :? ? and a word";
  throw new PropertyError(
    "SYNTAX",
    `Compose knows only ${forms}; ${otherWay}write "$\${" for the text itself.`,
  );
}

const COMPOSE: Grammar = { operators: ["-", "+", "?"], maySpanLines: false, escapedOpener: "$${" };
const DOTENV: Grammar = { operators: ["-", "+", "?", "="], maySpanLines: true, escapedOpener: "\\${" };

const compose: Dialect = {
  triggers: "$",
  readEscape: (text, pos) => skip(text, pos, "$$", DOLLAR),
  readBraces(text, pos, reader, name) {
    const operation = readOperation(text, pos, reader, name, COMPOSE);
    if (operation) return operation;
    // Compose refuses this form, so giving it to an evaluator, as in `${vault:db}`, changes none of its answers.
    const body = readBody(text, pos, /\$\{([\w.]+:[^${}\n]+)\}/y) ?? refuse();
    return {
      name: body,
      evaluate: ({ lookup }) => lookup(body) ?? refuse(`add a delegate for "${name}:" with --use, or `),
    };
  },
};

const dotenv: Dialect = {
  triggers: "$\\",
  readEscape: (text, pos) =>
    skip(text, pos, "$$", DOLLARS) ?? skip(text, pos, "\\$", DOLLAR) ?? skip(text, pos, "\\\\", BACKSLASHES),
  readBare: readBareName,
  readBraces(text, pos, reader, name) {
    const start = pos.index;
    const operation = readOperation(text, pos, reader, name, DOTENV);
    if (!operation) return readBody(text, pos, /\$\{([\w.-]+)\}/y);
    // A key may hold a hyphen, so `${app-id}` is first tried as a name.
    if (text[start + 2 + name.length] === ":") return operation;
    const body = text.slice(start + 2, pos.index - 1);
    if (body.includes("$")) return operation;
    return {
      ...operation,
      evaluate: (evaluation) => evaluation.lookup(body) ?? operation.evaluate(evaluation),
    };
  },
};

export const DIALECTS: Record<"compose" | "envsubst" | "dotenv", Dialect> = {
  compose,
  envsubst: { triggers: "$" },
  dotenv,
};
