import type {
  ParseNextProperty,
  ParsePosition,
  PlaceholderExpander,
  PropertyExpander,
} from "@propertyhelper/core";
import { openEndedParser } from "./open-ended.js";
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

/** A syntax of your own, such as `{{x}}`, `$(x)`, `%X%` or `:x`. What is not a placeholder is plain text, never an error. */
export function delimitedExpander(options: DelimitedOptions): PropertyExpander {
  const syntax = toSyntax(options);
  const { open, close, escaped } = syntax;
  const traits = {
    name: `delimited ${open}…${close}`,
    triggers: [...new Set([open[0], escaped?.[0]])].join(""),
    opener: open,
    extent: syntax.extent,
  };
  if (!close) return { ...traits, parsePropertyName: openEndedParser(syntax) };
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

  const isEscape = (text: string, { index }: ParsePosition): boolean =>
    escaped !== undefined && text.startsWith(escaped, index);

  function parsePropertyName(
    text: string,
    pos: ParsePosition,
    parser: ParseNextProperty,
  ): string | undefined {
    if (isEscape(text, pos)) return scannerFor(text, pos, parser).skipEscape(pos);
    if (!text.startsWith(open, pos.index)) return undefined;
    let head = "";
    const parts = scannerFor(text, pos, parser).readName(pos, (text, cursor, before) => {
      head += before.slice(-2).join("");
      return parser.parseNextProperty(text, cursor, head);
    });
    return parts?.join("");
  }

  const expander: PropertyExpander & PlaceholderExpander = {
    ...traits,
    parsePropertyName,
    readPlaceholder(text, pos, reader) {
      // A copy with a parsePropertyName of its own must not be passed by.
      if (this.parsePropertyName !== parsePropertyName) return undefined;
      if (isEscape(text, pos) || !text.startsWith(open, pos.index)) return undefined;
      const parts = scannerFor(text, pos, reader).readName(pos, (text, cursor) =>
        reader.readNext(text, cursor),
      );
      return parts && (parts.length === 1 ? (parts[0] as string) : { name: parts });
    },
  };
  return expander;
}

export default delimitedExpander;
