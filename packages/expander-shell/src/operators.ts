import {
  type Evaluation,
  type Expression,
  type ParsePosition,
  type PlaceholderReader,
  PropertyError,
} from "@propertyhelper/core";

/** How a dialect writes an operation. */
export interface Grammar {
  operators: readonly string[];
  maySpanLines: boolean;
  /** How to write `${` as text. */
  escapedOpener: string;
}

/** Reads `${NAME:-word}` or one of its kin, or gives `undefined` if no operator follows the name. */
export function readOperation(
  text: string,
  pos: ParsePosition,
  reader: PlaceholderReader,
  name: string,
  grammar: Grammar,
): Required<Pick<Expression, "name" | "operands" | "evaluate">> | undefined {
  const afterName = pos.index + 2 + name.length;
  const emptyIsUnset = text[afterName] === ":";
  const at = emptyIsUnset ? afterName + 1 : afterName;
  const operator = text.charAt(at);
  if (!name || !grammar.operators.includes(operator)) return undefined;

  const end = wordEnd(text, at + 1, grammar);
  const word = reader.operand(text, at + 1, end);
  pos.index = end + 1;

  function evaluate({ lookup, expand }: Evaluation): unknown {
    const value = lookup(name);
    const isSet = value !== undefined && !(emptyIsUnset && value === "");
    if (operator === "+") return isSet ? expand(word) : "";
    if (isSet) return value;
    if (operator !== "?") return expand(word);
    const message = expand(word);
    const reason = `The required variable ${name} has no value${message ? ` (${message})` : ""}.`;
    throw new PropertyError("REQUIRED", reason, { property: name });
  }

  return { name, operands: [word], evaluate };
}

/** The index of the `}` that balances every `{`. */
export function wordEnd(text: string, from: number, { maySpanLines, escapedOpener }: Grammar): number {
  let depth = 1;
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (character === "{") depth++;
    else if (character === "}" && --depth === 0) return index;
    else if (character === "\n" && !maySpanLines) break;
  }
  throw new PropertyError(
    "SYNTAX",
    `"\${" has no closing "}"; write "${escapedOpener}" for the text itself.`,
  );
}
