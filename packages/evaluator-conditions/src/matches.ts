import { PropertyError } from "@propertyhelper/core";
import { RE2JS } from "re2js";
import { nativePattern } from "./java-pattern.js";
import { type Engine, translate } from "./translate.js";

/** Searches with RE2, which takes linear time, so that a pattern may be untrusted. */
export function matches(text: string, pattern: string, flags: string, backtracking: boolean): boolean {
  try {
    return RE2JS.compile(translate(pattern, flags, re2For(text, pattern)))
      .matcher(text)
      .find();
  } catch (cause) {
    const native = backtracking && nativePattern(pattern, flags);
    if (native) return native.test(text);
    const reason = backtracking
      ? "is not valid, or has a form that only Java knows"
      : "is not valid, or needs the option backtracking";
    throw new PropertyError("SYNTAX", `The pattern of matches ${reason}.`, { cause });
  }
}

/** RE2 lacks some of Java's assertions, but has ones that mean the same in most texts. */
function re2For(text: string, pattern: string): Engine {
  const endsLine = text === "" || text.endsWith("\n");
  const isAscii = !/[^\0-\x7f]/.test(text);
  // It may consume the last line end only if nothing of the pattern comes after it.
  const isLast = !/(\$|\\Z)(?!\)*$|\|[^)]*$)/.test(pattern);
  return {
    character: (codePoint) => `\\x{${codePoint.toString(16)}}`,
    assertions: {
      start: "\\A",
      end: "\\z",
      endBeforeNewline: !text.endsWith("\n") ? "\\z" : isLast ? "\\n?\\z" : undefined,
      lineStart: endsLine && !/^\^[^\\|()[$*?{]{2}[^|]*$/.test(pattern) ? undefined : "(?m:^)",
      lineEnd: "(?m:$)",
      b: isAscii ? "\\b" : undefined,
      B: isAscii ? "\\B" : undefined,
    },
    backtracks: false,
  };
}
