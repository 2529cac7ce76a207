import { PropertyError } from "@propertyhelper/core";
import { type Engine, translate } from "./translate.js";

const WORD = "[\\p{L}\\p{Nd}_]";

const JAVASCRIPT: Engine = {
  character: (codePoint) => `\\u{${codePoint.toString(16)}}`,
  assertions: {
    start: "^",
    end: "$",
    endBeforeNewline: "(?=\\n?$)",
    lineStart: "(?<![^\\n])(?!$)",
    lineEnd: "(?![^\\n])",
    b: `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
    B: `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
  },
  backtracks: true,
};

/** A Java regular expression, with the operations that Ant has for one. */
export interface JavaPattern {
  test(text: string): boolean;
  /** The first match and its groups, if there is one. A group that took no part is empty. */
  groups(text: string): string[] | undefined;
  /** Replaces the first match or all. In `substitution`, `\1` is a group. `spend` hears the length of each replacement. */
  replace(text: string, substitution: string, all: boolean, spend?: (characters: number) => void): string;
}

/** The same pattern for JavaScript's engine, or `undefined` if there is none. It may backtrack. */
export function nativePattern(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(translate(pattern, flags, JAVASCRIPT), "gu");
  } catch {
    return undefined;
  }
}

/**
 * Compiles a Java regular expression, or gives `undefined` if it cannot be made to mean what it means in Java.
 * `flags` has `i`, `m` and `s`. It may backtrack, so do not use it on an untrusted pattern.
 */
export function javaPattern(pattern: string, flags = ""): JavaPattern | undefined {
  const native = nativePattern(pattern, flags);
  if (!native || forgetsGroups(native.source)) return undefined;
  return {
    test: (text) => text.search(native) >= 0,
    groups(text) {
      const [match] = text.matchAll(native);
      return match && Array.from(match, (group) => group ?? "");
    },
    replace(text, substitution, all, spend) {
      let output = "";
      let copied = 0;
      for (const match of text.matchAll(native)) {
        const replacement = substitute(substitution, match);
        spend?.(replacement.length);
        output += text.slice(copied, match.index) + replacement;
        copied = match.index + match[0].length;
        if (!all) break;
      }
      return output + text.slice(copied);
    },
  };
}

/** In a repeated group, Java keeps what an earlier round captured and lets an empty round count. JavaScript does neither. */
function forgetsGroups(source: string): boolean {
  const skeleton = source.replace(/\[[^\]]*\]/g, "x");
  const opens: number[] = [];
  for (let index = 0; index < skeleton.length; index++) {
    if (skeleton[index] === "(") opens.push(index);
    if (skeleton[index] !== ")") continue;
    const group = skeleton.slice(opens.pop(), index);
    if (!/[*+{]/.test(skeleton.charAt(index + 1))) continue;
    const inside = group.replace(/^\((\?:)?/, "");
    const hasOptionalGroup = /\((?!\?)/.test(inside) && /\||\)[?*{]/.test(inside);
    const mayBeEmpty = /(^|\|)(?:[()]|\?:|x[?*]\??)*(\||$)/.test(inside);
    if (hasOptionalGroup || mayBeEmpty) return true;
  }
  return false;
}

/** Ant rewrites a substitution into Java's form, and Java then reads the backslashes that are left once more. */
function substitute(substitution: string, match: RegExpMatchArray): string {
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
    return (match[group] ?? "") + digits.slice(length);
  });
}
