import { PropertyError } from "@propertyhelper/core";
import { RE2JS } from "re2js";

/** Searches with RE2, which reads Java's syntax and takes linear time, so that a pattern may be untrusted. */
export function matches(text: string, pattern: string, flags: string, backtracking: boolean): boolean {
  try {
    return RE2JS.compile(flags ? `(?${flags})${pattern}` : pattern)
      .matcher(text)
      .find();
  } catch (cause) {
    const native = backtracking && nativePattern(pattern, flags);
    if (native) return native.test(text);
    const reason = backtracking ? "is not valid" : "is not valid, or needs the option backtracking";
    throw new PropertyError("SYNTAX", `the pattern of matches ${reason}`, { cause });
  }
}

/** The `u` flag makes JavaScript refuse the escapes that it would read differently from Java. */
function nativePattern(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, `${flags}u`);
  } catch {
    return undefined;
  }
}
