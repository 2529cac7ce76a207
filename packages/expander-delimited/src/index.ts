import type { ParseNextProperty, ParsePosition, PropertyExpander } from "@propertyhelper/core";
import { Scanner } from "./scanner.js";
import { type DelimitedOptions, toSyntax } from "./syntax.js";

export type { DelimitedOptions } from "./syntax.js";

/** The options that a config may give. */
export const optionTypes = {
  open: "string",
  close: "string",
  escape: "string",
  nested: "boolean",
  trim: "boolean",
  pattern: "string RegExp",
} as const;

/** A syntax of your own, such as `{{x}}`, `$(x)`, `@x@` or `%X%`. What is not a reference is plain text, never an error. */
export function delimitedExpander(options: DelimitedOptions): PropertyExpander {
  const syntax = toSyntax(options);
  const { open, close, escaped } = syntax;
  // A cursor stands for one pass over one text, and what was learnt of the text goes when it does.
  const scanners = new WeakMap<ParsePosition, Scanner>();

  function scannerFor(text: string, pos: ParsePosition, parser: ParseNextProperty): Scanner {
    let scanner = scanners.get(pos);
    if (scanner?.text !== text) {
      scanner = new Scanner(syntax, text, parser);
      scanners.set(pos, scanner);
    }
    return scanner;
  }

  return {
    name: `delimited ${open}…${close}`,
    triggers: [...new Set([open[0], escaped?.[0]])].join(""),
    parsePropertyName(text, pos, parser) {
      const isEscape = escaped !== undefined && text.startsWith(escaped, pos.index);
      if (!isEscape && !text.startsWith(open, pos.index)) return undefined;
      const scanner = scannerFor(text, pos, parser);
      return isEscape ? scanner.skipEscape(pos) : scanner.readName(pos);
    },
  };
}

export default delimitedExpander;
