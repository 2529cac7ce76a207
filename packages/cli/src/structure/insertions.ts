import type { PropertyHelper } from "@propertyhelper/core";

/** A value that went into a result. */
export interface Insertion {
  /** The part of the result between the last value and this one. */
  before: string;
  value: string;
  /** Its placeholder, and where that stands in the template. */
  reference: string;
  offset: number;
}

/** A result, taken apart into the template's own text and the values. */
export interface Parts {
  insertions: Insertion[];
  /** The text after the last value. */
  rest: string;
}

/**
 * Finds in a result the values that `escape` has heard of, with no second lookup.
 * It gives `undefined` where a syntax has put in text that is none of them.
 */
export function partsOf(
  helper: PropertyHelper,
  template: string,
  result: string,
  values: string[],
): Parts | undefined {
  const insertions: Insertion[] = [];
  let [read, copied, at, heard] = [0, 0, 0, 0];
  for (const { start, end } of helper.placeholders(template)) {
    // An escape such as `$$` shortens the text between two placeholders.
    at += helper.expand(template.slice(read, start)).length;
    read = end;
    const reference = template.slice(start, end);
    const value = values[heard];
    if (result.startsWith(reference, at) && !(value?.startsWith(reference) && result.startsWith(value, at))) {
      at += reference.length;
    } else if (value !== undefined && result.startsWith(value, at)) {
      // A default with an escape in it, as in "${A:-a\tb}", was written for its place.
      if (!(/\\|''/.test(value) && reference.includes(value))) {
        insertions.push({ before: result.slice(copied, at), value, reference, offset: start });
        copied = at + value.length;
      }
      at += value.length;
      heard++;
    } else return undefined;
  }
  return { insertions, rest: result.slice(copied) };
}

/** The result with other values. */
export const joined = (
  { insertions, rest }: Parts,
  textOf: (it: Insertion, index: number) => string,
): string => insertions.map((it, index) => it.before + textOf(it, index)).join("") + rest;
