import { PropertyError } from "@propertyhelper/core";
import { nativePattern } from "./native-pattern.js";
import { linearSearch, type Spend, shortSearch } from "./search.js";

/** Whether a text holds a Java pattern. Unless it may backtrack, that pattern may be untrusted. */
export function matches(
  text: string,
  pattern: string,
  flags: string,
  { backtracking, spend }: { backtracking?: boolean; spend?: Spend },
): boolean {
  const search =
    linearSearch(pattern, flags, text, { onlyTests: true, spend }) ??
    (spend && shortSearch(pattern, flags, text, spend));
  if (search) return search.test();
  const native = backtracking && nativePattern(pattern, flags);
  if (native) return native.test(text);
  const reason = backtracking
    ? "is not valid, or has a form that only Java knows"
    : "is not valid, or needs the option backtracking";
  const cause = new SyntaxError("The pattern cannot be translated.");
  throw new PropertyError("SYNTAX", `The pattern of matches ${reason}.`, { cause });
}
