import { PropertyError } from "@propertyhelper/core";

/** Options of `delimitedExpander`. */
export interface DelimitedOptions {
  open: string;
  /** May equal `open`. */
  close: string;
  /** Put before `open`, it makes the opener literal and is dropped. By default there is none. */
  escape?: string;
  /** Whether a name may hold references. Defaults to `true`. */
  nested?: boolean;
  /** Whether white space around a name is dropped. Defaults to `true`, unless the delimiters are equal. */
  trim?: boolean;
  /** What a whole name must match, with each reference inside it standing as `x`. */
  pattern?: RegExp | string;
}

/** The options, checked and completed. */
export interface Syntax {
  open: string;
  close: string;
  /** The escape and the opener. */
  escaped: string | undefined;
  nested: boolean;
  trim: boolean;
  isName(text: string): boolean;
}

/** Equal delimiters turn up in prose by chance, so only what looks like a property's name counts. */
const isPlainName = (text: string): boolean =>
  /^[\p{L}_]/u.test(text) && !/[^\p{L}\p{N}_.:-]|[.:-]$/u.test(text);

/** One word, after which an evaluator's operator may bring anything on the same line. */
function isExpression(text: string): boolean {
  const stop = text.search(/[\s"'`{}:#%/(&+^|]/);
  if (stop < 0) return text !== "";
  return stop > 0 && /^(?:[:#%/(]|\s*[&+^|])/.test(text.slice(stop)) && !/[\r\n]/.test(text);
}

export function toSyntax(options: DelimitedOptions): Syntax {
  const { open, close, escape: escaper, nested = true, trim = open !== close, pattern } = options ?? {};
  for (const [option, value] of Object.entries({ open, close, escape: escaper ?? "-" })) {
    if (typeof value !== "string" || !value)
      throw new PropertyError("USAGE", `the option ${option} needs some text`);
  }
  const whole = pattern === undefined ? undefined : anchor(pattern);
  const isName = whole ? (text: string) => whole.test(text) : open === close ? isPlainName : isExpression;
  return { open, close, escaped: escaper && escaper + open, nested, trim, isName };
}

function anchor(pattern: RegExp | string): RegExp {
  try {
    const { source, flags } = new RegExp(pattern);
    return new RegExp(`^(?:${source})$`, flags.replace(/[gym]/g, ""));
  } catch (cause) {
    throw new PropertyError("USAGE", "the option pattern is not a regular expression", { cause });
  }
}
