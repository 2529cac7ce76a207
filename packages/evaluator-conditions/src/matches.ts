import { PropertyError } from "@propertyhelper/core";
import { RE2JS } from "re2js";

/** Searches with RE2, which reads Java's syntax and takes linear time, so that a pattern may be untrusted. */
export function matches(text: string, pattern: string, flags: string, backtracking: boolean): boolean {
  try {
    return RE2JS.compile((flags && `(?${flags})`) + withPosixClasses(pattern))
      .matcher(text)
      .find();
  } catch (cause) {
    const native = backtracking && nativePattern(pattern, flags);
    if (native) return native.test(text);
    const reason = backtracking ? "is not valid" : "is not valid, or needs the option backtracking";
    throw new PropertyError("SYNTAX", `the pattern of matches ${reason}`, { cause });
  }
}

/** Java writes `\p{Alpha}` where RE2 writes `[[:alpha:]]`. */
function withPosixClasses(pattern: string): string {
  const token =
    /\\([pP])\{(Alpha|Alnum|ASCII|Blank|Cntrl|Digit|Graph|Lower|Print|Punct|Space|Upper|XDigit)\}|\\.|[[\]]/gs;
  let isInClass = false;
  return pattern.replace(token, (whole, letter?: string, name?: string) => {
    if (whole.length === 1) isInClass = whole === "[";
    const posix = name && `[:${letter === "P" ? "^" : ""}${name.toLowerCase()}:]`;
    return !posix ? whole : isInClass ? posix : `[${posix}]`;
  });
}

/** The `u` flag makes JavaScript refuse the escapes that it would read differently from Java. */
function nativePattern(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, `${flags}u`);
  } catch {
    return undefined;
  }
}
