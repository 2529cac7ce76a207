import type { ParsePosition, PlaceholderExpander, PlaceholderReader } from "@propertyhelper/core";
import { type DelimitedOptions, type Delimiters, toDelimiters } from "./delimiters.js";
import { Scanner } from "./scanner.js";

export type { DelimitedOptions } from "./delimiters.js";

/** The options that a config may give. */
export const optionTypes = {
  open: "string",
  close: "string",
  escape: "string",
  nested: "boolean",
  trim: "boolean",
  pattern: "string RegExp",
} as const;

/** A syntax of your own, such as `{{x}}`, `$(x)`, `%X%` or `:x`. What is not a placeholder is plain text, never an error. */
export function delimitedExpander(options: DelimitedOptions): PlaceholderExpander {
  const delimiters = toDelimiters(options);
  const { open, close, escaped } = delimiters;
  // A cursor stands for one pass over one text, and what was learnt of the text goes when it does.
  const scanners = new WeakMap<ParsePosition, Scanner>();

  function scannerFor(text: string, pos: ParsePosition, reader: PlaceholderReader): Scanner {
    let scanner = scanners.get(pos);
    if (scanner?.text !== text) {
      scanner = new Scanner(delimiters, text, reader);
      scanners.set(pos, scanner);
    }
    return scanner;
  }

  return {
    name: `delimited ${open}…${close}`,
    triggers: [...new Set([open[0], escaped?.[0]])].join(""),
    opener: open,
    extent: delimiters.extent,
    readPlaceholder(text, pos, reader) {
      if (escaped !== undefined && text.startsWith(escaped, pos.index)) {
        pos.index += escaped.length;
        return { literal: open };
      }
      if (!text.startsWith(open, pos.index)) return undefined;
      return close ? scannerFor(text, pos, reader).read(pos) : readOpenEnded(delimiters, text, pos);
    },
  };
}

/** Reads a placeholder that has no closer, such as `:name`. */
function readOpenEnded(
  { open, escaped, bareName }: Delimiters,
  text: string,
  pos: ParsePosition,
): string | undefined {
  // A doubled opener belongs to the text around it, as in the cast `id::text`.
  if (escaped !== open + open && text.endsWith(open, pos.index)) return undefined;
  bareName.lastIndex = pos.index + open.length;
  const name = bareName.exec(text)?.[0];
  if (name) pos.index = bareName.lastIndex;
  return name || undefined;
}

export default delimitedExpander;
