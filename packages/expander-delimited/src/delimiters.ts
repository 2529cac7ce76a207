import { type ExpanderTraits, PropertyError } from "@propertyhelper/core";

/** Options of `delimitedExpander`. */
export interface DelimitedOptions {
  open: string;
  /** May equal `open`. Without it, a name ends where `pattern` does, as in `:name`. */
  close?: string;
  /** Put before `open`, it makes the opener literal and is dropped. By default there is none. */
  escape?: string;
  /** Whether a name may hold placeholders. Defaults to `true`. */
  nested?: boolean;
  /** Whether white space around a name is dropped. Defaults to `true`, unless the delimiters are equal. */
  trim?: boolean;
  /** What a whole name must match, with each placeholder inside it standing as `x`. */
  pattern?: RegExp | string;
}

/** The options, checked and completed. */
export interface Delimiters {
  open: string;
  /** Empty if there is none. */
  close: string;
  /** The escape and the opener. */
  escaped: string | undefined;
  nested: boolean;
  trim: boolean;
  isName(text: string): boolean;
  /** Matches a name that has no closer, at its `lastIndex`. */
  bareName: RegExp;
  extent: ExpanderTraits["extent"];
}

const BARE_NAME = /[\p{L}_][\p{L}\p{N}_]*/u;

/** Equal delimiters turn up in prose by chance, so only what looks like a property's name counts. */
const isPlainName = (text: string): boolean =>
  /^[\p{L}_]/u.test(text) && !/[^\p{L}\p{N}_.:-]|[.:-]$/u.test(text);

/** One word, after which an evaluator's operator may bring anything on the same line. */
function isExpression(text: string): boolean {
  const stop = text.search(/[\s"'`{}:#%/(&+^|]/);
  if (stop < 0) return text !== "";
  return stop > 0 && /^(?:[:#%/(]|\s*[&+^|])/.test(text.slice(stop)) && !/[\r\n]/.test(text);
}

export function toDelimiters(options: DelimitedOptions): Delimiters {
  const { open, close = "", escape: escaper, nested = true, trim = open !== close, pattern } = options ?? {};
  for (const [option, value] of Object.entries({
    open,
    close: close === "" ? "-" : close,
    escape: escaper ?? "-",
  })) {
    if (typeof value !== "string" || !value)
      throw new PropertyError("USAGE", `The option ${option} needs some text.`);
  }
  if (options.close === undefined && /[[({<\p{L}\p{N}]$/u.test(open)) {
    throw new PropertyError(
      "USAGE",
      `The option close needs some text; if "${open}" has no closer, write close: "".`,
    );
  }
  const whole = pattern === undefined ? undefined : compile(pattern, (source) => `^(?:${source})$`, "");
  const isName = whole ? (text: string) => whole.test(text) : open === close ? isPlainName : isExpression;
  const bareName = compile(pattern ?? BARE_NAME, (source) => source, "y");
  const delimiters = { open, close, escaped: escaper && escaper + open, nested, trim, isName, bareName };
  return { ...delimiters, extent: extentOf(delimiters, pattern !== undefined) };
}

function extentOf(
  { open, close, escaped = open, nested, trim }: Omit<Delimiters, "extent">,
  hasPattern: boolean,
): Delimiters["extent"] {
  if (/[\s,]/.test(escaped + close)) return undefined;
  if (close && close !== open) return { closer: close, balanced: nested };
  // Without a closer of its own, only the shape of a name tells how far a placeholder can reach.
  return hasPattern || (close && trim) ? undefined : "word";
}

function compile(pattern: RegExp | string, wrap: (source: string) => string, moreFlags: string): RegExp {
  try {
    const { source, flags } = new RegExp(pattern);
    return new RegExp(wrap(source), flags.replace(/[gym]/g, "") + moreFlags);
  } catch (cause) {
    throw new PropertyError("USAGE", "The option pattern is not a regular expression.", { cause });
  }
}
