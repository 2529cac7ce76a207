import {
  type Expression,
  type ParsePosition,
  type PlaceholderReader,
  PropertyError,
  type Reading,
} from "@propertyhelper/core";
import { readBareName } from "./bare-names.js";
import { type Grammar, readOperation, wordEnd } from "./operators.js";
import { askEvaluators, isFilteredName, isOfStore, isOthersSyntax, showingFilters } from "./others-names.js";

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

/** What `pattern` matches after the `${` at `pos`. */
function inBraces(text: string, pos: ParsePosition, pattern: RegExp): string | undefined {
  pattern.lastIndex = pos.index + 2;
  return pattern.exec(text)?.[0];
}

/** Reads a name and its operator. A store's name takes only `:-`. */
function readNameAndOperator(
  text: string,
  pos: ParsePosition,
  reader: PlaceholderReader,
  name: string,
  grammar: Grammar,
): Expression | undefined {
  const from = pos.index + 2;
  const subject = isOfStore(text, from, reader) ? inBraces(text, pos, /[^${}|\n]+?(?=:-)/y) : name;
  const operation = readOperation(text, pos, reader, subject ?? "", grammar);
  return operation && showingFilters(operation, text.slice(from, pos.index - 1), reader);
}

function refuseInCompose(otherWay = ""): never {
  const forms = "${NAME}, or NAME with one of :- - :+ + :? ? and a word";
  throw new PropertyError(
    "SYNTAX",
    `Compose knows only ${forms}; ${otherWay}write "$\${" for the text itself.`,
  );
}

function refuseInDotenv(remedy: string): never {
  const reason = `No delegate answers this placeholder, which is no plain name; ${remedy}; or write "\\\${" for the text itself.`;
  throw new PropertyError("SYNTAX", reason);
}

const COMPOSE: Grammar = { operators: ["-", "+", "?"], maySpanLines: false, escapedOpener: "$${" };
const DOTENV: Grammar = { operators: ["-", "+", "?", "="], maySpanLines: true, escapedOpener: "\\${" };

const ANY_BODY = /[^{}\n]+(?=\})/y;
const PREFIXED_OR_FILTERED = /([\w.]+:[^${}\n|]+|[\w.]+(:[^${}\n|]+|[ \t]*)\|[^{}\n]+)(?=\})/y;

const compose: Dialect = {
  triggers: "$",
  readEscape: (text, pos) => skip(text, pos, "$$", DOLLAR),
  readBraces(text, pos, reader, name) {
    const operation = readNameAndOperator(text, pos, reader, name, COMPOSE);
    if (operation) return operation;
    // Compose refuses these forms, so giving them to an evaluator, as in `${vault:db}`, changes none of its answers.
    const form = isOfStore(text, pos.index + 2, reader) ? ANY_BODY : PREFIXED_OR_FILTERED;
    const body = inBraces(text, pos, form) ?? refuseInCompose();
    pos.index += body.length + 3;
    return askEvaluators(body, reader, (remedy) => refuseInCompose(`${remedy}; or `));
  },
};

const dotenv: Dialect = {
  triggers: "$\\",
  readEscape: (text, pos) =>
    skip(text, pos, "$$", DOLLARS) ?? skip(text, pos, "\\$", DOLLAR) ?? skip(text, pos, "\\\\", BACKSLASHES),
  readBare: readBareName,
  readBraces(text, pos, reader, variable) {
    const from = pos.index + 2;
    if (from === text.length) return undefined;
    const end = wordEnd(text, from, DOTENV);
    const body = text.slice(from, end);
    // A key may hold dots and hyphens.
    const name = /^[\w.-]+(?=:[-+?=])/.exec(body)?.[0] ?? variable;
    const operation = isFilteredName(body, reader)
      ? undefined
      : readNameAndOperator(text, pos, reader, name, DOTENV);
    if (operation) {
      if (body[name.length] !== "-" || body.includes("$")) return operation;
      // `${app-id}` is first tried as a name.
      return {
        ...operation,
        evaluate: (evaluation) => evaluation.lookup(body) ?? operation.evaluate?.(evaluation),
      };
    }
    const isPlain = /^[\w.-]+$/.test(body);
    if (!isPlain && isOthersSyntax(body, reader)) return undefined;
    pos.index = end + 1;
    return isPlain ? body : askEvaluators(body, reader, refuseInDotenv);
  },
};

export const DIALECTS: Record<"compose" | "envsubst" | "dotenv", Dialect> = {
  compose,
  envsubst: { triggers: "$" },
  dotenv,
};
