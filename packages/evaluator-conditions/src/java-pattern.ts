import { PropertyError } from "@propertyhelper/core";
import { forgetsGroups, nativePattern } from "./native-pattern.js";
import { linearSearch, type Search, type Spend, shortSearch } from "./search.js";

/** A Java regular expression, with the operations that Ant has for one. */
export interface JavaPattern {
  test(text: string): boolean;
  /** The first match and its groups, if there is one. A group that took no part is empty. */
  groups(text: string): string[] | undefined;
  /** Replaces the first match or all. In `substitution`, `\1` is a group. `spend` hears what each replacement costs, in characters. */
  replace(text: string, substitution: string, all: boolean, spend?: (characters: number) => void): string;
}

/** Who pays for a pattern's work, and hears that its result is uncertain. A task's context is one. */
export interface PatternContext {
  /** Hears what a search costs, in characters, and may throw to end it. */
  spend(characters: number): void;
  /** Hears that a text was not searched. It then counts as one without a match. */
  suspect(reason: string): void;
}

/**
 * Compiles a Java regular expression, or gives `undefined` if it cannot be made to mean what it means in Java.
 * `flags` has `i`, `m` and `s`. A search takes linear time. A pattern that has to backtrack, as for look-around, is run
 * only on a text where it is sure to end soon; on another it tells the `context`, or without one throws a `LIMIT` error.
 */
export function javaPattern(pattern: string, flags = "", context?: PatternContext): JavaPattern | undefined {
  const native = nativePattern(pattern, flags);
  if (!native || forgetsGroups(native)) return undefined;
  const spend = (characters: number): void => context?.spend(characters);

  function searchIn(text: string, onlyTests = false): Search | undefined {
    const search =
      linearSearch(pattern, flags, text, { onlyTests, spend }) ?? shortSearch(pattern, flags, text, spend);
    if (search) return search;
    const reason = "The pattern could backtrack for too long on this text; write it without look-around.";
    if (!context) throw new PropertyError("LIMIT", reason);
    context.suspect("has a pattern that could backtrack for too long");
    return undefined;
  }

  return {
    test: (text) => searchIn(text, true)?.test() ?? false,
    groups(text) {
      const [match] = searchIn(text)?.matches() ?? [];
      return match?.groups;
    },
    replace(text, substitution, all, spendOnOutput = spend) {
      let output = "";
      let copied = 0;
      for (const { index, groups } of searchIn(text)?.matches() ?? []) {
        const replacement = substitute(substitution, groups, spendOnOutput);
        output += text.slice(copied, index) + replacement;
        copied = index + (groups[0] as string).length;
        if (!all) break;
      }
      return output + text.slice(copied);
    },
  };
}

/** Ant rewrites a substitution into Java's form, and Java then reads the backslashes that are left once more. */
function substitute(substitution: string, match: readonly string[], spend: Spend): string {
  spend(substitution.length);
  const java = substitution.replace(/\$|\\(.?)/gs, (whole, next?: string) =>
    whole === "$" ? "\\$" : /\d/.test(next ?? "") ? `$${next}` : next || "\\",
  );
  return java.replace(/\\(.?)|\$(\d*)/gs, (_whole, escaped?: string, digits = "") => {
    if (escaped) return escaped;
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) < match.length) length++;
    const group = Number(digits.slice(0, length));
    if (!digits || group >= match.length)
      throw new PropertyError("SYNTAX", "The substitution has a stray backslash, or names no group.");
    spend((match[group] as string).length);
    return match[group] + digits.slice(length);
  });
}
