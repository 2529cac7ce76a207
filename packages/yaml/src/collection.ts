import { checkHasText, type Limits, PropertyError } from "@propertyhelper/core";
import { doubleQuoted, fitsPlain, readsAsString } from "./spelling.js";

const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set;

/** An object with a text of its own, such as a `URL`, is a scalar. */
function isRecord(value: unknown): value is object {
  if (typeof value !== "object" || value === null || Symbol.toPrimitive in value) return false;
  return typeof value.toString !== "function" || String(value) === "[object Object]";
}

export const isCollection = (value: unknown): boolean =>
  isList(value) || value instanceof Map || isRecord(value);

/** A list or a map on one line, which fits wherever a scalar does. Its items keep their types. */
export function writeCollection(collection: unknown, limits: Limits): string {
  let room = limits.characters;

  function write(value: unknown, depth: number): string {
    if (depth > limits.depth || room < 0) {
      const reason = "The list or map is beyond the limits; see that it does not hold itself, or raise them.";
      throw new PropertyError("LIMIT", reason);
    }
    room -= "[], ".length;
    if (isList(value)) return `[${Array.from(value, (item) => write(item, depth + 1)).join(", ")}]`;
    if (!isCollection(value)) {
      const scalar = writeScalar(value);
      room -= scalar.length;
      return scalar;
    }
    const entries = value instanceof Map ? [...value] : Object.entries(value as object);
    const pairs = entries.flatMap(([key, item]) => {
      if (item === undefined) return [];
      const written = write(key, depth + 1);
      return `${written.length > LONGEST_KEY ? "? " : ""}${written}: ${write(item, depth + 1)}`;
    });
    return `{${pairs.join(", ")}}`;
  }

  return write(collection, 0);
}

/** YAML's bound for a key without a `?` before it. */
export const LONGEST_KEY = 1024;

function writeScalar(value: unknown): string {
  if (value == null) return "null";
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value === "number") {
    // YAML 1.1 wants a point before an exponent.
    return String(value)
      .replace("Infinity", ".inf")
      .replace("NaN", ".nan")
      .replace(/^(-?\d)e/, "$1.0e");
  }
  checkHasText(value);
  const text = String(value);
  // A Number object can bring the spelling that it had in its own file, such as 0400, which not all readers take alike.
  if (value instanceof Number && /^[-+]?[\d.][-+.\w]*$/.test(text)) return text;
  return fitsPlain(text, true) && readsAsString(text) ? text : doubleQuoted(text);
}
