import { checkHasText, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { Matcher } from "./matcher.js";
import { replace, splitReplacement } from "./replace.js";

interface Tools {
  helper: PropertyHelper;
  /** Looks up the property that an operation works on. */
  get(name: string): unknown;
  /** The value, or `undefined` if it counts as unset. */
  filled(value: unknown): unknown;
}

/** Gives `undefined` if the name does not have its form, or if the property is unset. */
type Operation = (name: string, tools: Tools) => unknown;

/** An operation of the form property, operator, argument. As in Ant, the last operator splits the name. */
function infix(
  operator: string,
  apply: (value: unknown, argument: string, property: string, tools: Tools) => unknown,
): Operation {
  return (name, tools) => {
    const at = name.lastIndexOf(operator);
    if (at < 0) return undefined;
    const property = name.slice(0, at);
    return apply(tools.get(property), name.slice(at + operator.length), property, tools);
  };
}

/** Cutting up "[object Object]" would hide that a record was taken for a text. */
function textOf(value: unknown, property: string): string | undefined {
  const hasNoText = typeof value === "object" && (value?.toString ?? {}.toString) === {}.toString;
  if (hasNoText) throw new PropertyError("TYPE", "An object has no text to work on.", { property });
  if (typeof value !== "string") checkHasText(value, property);
  return value?.toString();
}

function trimming(operator: string, trim: (matcher: Matcher, text: string) => string): Operation {
  return infix(operator, (value, pattern, property, { helper }) => {
    if (value === undefined) return undefined;
    const text = textOf(value, property) as string;
    return trim(new Matcher(pattern, text, helper.limits), text);
  });
}

const substring: Operation = (name, { get }) => {
  const second = name.lastIndexOf(":");
  const first = name.lastIndexOf(":", second - 1);
  const [, from, length] = (first >= 0 && /^:(\d+):(\d+)$/.exec(name.slice(first))) || [];
  const text = from && textOf(get(name.slice(0, first)), name.slice(0, first));
  if (text === undefined || Number(from) > text.length) return undefined;
  return text.slice(Number(from), Number(from) + Number(length));
};

const replacement: Operation = (name, { get, helper }) => {
  const parts = splitReplacement(name);
  const text = parts && textOf(get(parts.property), parts.property);
  return parts && text !== undefined ? replace(text, parts, helper.limits) : undefined;
};

/** The one operation that applies to a store's name too. */
export const DEFAULT = infix(":-", (value, fallback, _property, { filled }) => filled(value) ?? fallback);

/** In Ant's order: the first to give a value decides. */
export const OPERATIONS: readonly Operation[] = [
  substring,
  DEFAULT,
  infix(":=", (value, fallback, property, { filled, helper }) => {
    if (value === undefined) helper.setNewProperty(property, fallback, { label: ":=" });
    else if (filled(value) === undefined) helper.setProperty(property, fallback, { label: ":=" });
    return filled(value) ?? fallback;
  }),
  infix(":+", (value, alternative, _property, { filled }) => {
    if (filled(value) !== undefined) return alternative;
    // Ant leaves the placeholder unset, where a shell gives nothing.
    return filled("") === undefined ? "" : undefined;
  }),
  infix(":?", (value, message, property, { filled }) => {
    if (filled(value) !== undefined) return value;
    throw new PropertyError("REQUIRED", message || "A required property is missing.", { property });
  }),
  trimming("##", (matcher, text) => text.slice(matcher.prefixEnd(true))),
  trimming("#", (matcher, text) => text.slice(matcher.prefixEnd(false))),
  trimming("%%", (matcher, text) => text.slice(0, matcher.suffixStart(true))),
  trimming("%", (matcher, text) => text.slice(0, matcher.suffixStart(false))),
  replacement,
];
