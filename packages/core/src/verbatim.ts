import { checkString } from "./usage.js";

const BRAND: unique symbol = Symbol.for("propertyhelper.verbatim");

/** A text that goes into the output as it is. */
export interface Verbatim {
  toString(): string;
}

/** Marks a result or a value as one that `escape` leaves alone, such as that of `| raw`. */
export function verbatim(text: string): Verbatim {
  checkString("A verbatim text", text);
  const marked = { [BRAND]: true, toString: () => text, toJSON: () => text };
  return marked;
}

export const isVerbatim = (value: unknown): value is Verbatim =>
  typeof value === "object" && value !== null && BRAND in value;
