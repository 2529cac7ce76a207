import { type Limits, PropertyError } from "@propertyhelper/core";
import { Matcher } from "./matcher.js";

/** The parts of `property/pattern/replacement`, where `//` means every match. */
export interface Replacement {
  property: string;
  all: boolean;
  pattern: string;
  replacement: string;
}

const BARE_SLASH = /(?<!\\)\//;

/** Splits a name at its slashes. An escaped slash separates too, where the name makes no sense otherwise. */
export function splitReplacement(name: string): Replacement | undefined {
  for (const first of separators(name, 0)) {
    for (const all of name[first + 1] === "/" ? [true, false] : [false]) {
      const from = first + (all ? 2 : 1);
      const [second] = separators(name, from);
      if (second === undefined || BARE_SLASH.test(name.slice(second + 1))) continue;
      return {
        property: name.slice(0, first),
        all,
        pattern: name.slice(from, second),
        replacement: name.slice(second + 1),
      };
    }
  }
  return undefined;
}

/** The slashes that could end the part starting at `from`, best first: the first bare one, then escaped ones before it. */
function separators(name: string, from: number): number[] {
  const bare = name.slice(from).search(BARE_SLASH);
  const best = bare < 0 ? name.lastIndexOf("/") : from + bare;
  return [best, best > 0 ? name.lastIndexOf("/", best - 1) : -1].filter((slash) => slash >= from);
}

/** Replaces the first match or all of them. In the replacement `\0` is the match, and `\x` is `x`. */
export function replace(text: string, { pattern, replacement, all }: Replacement, limits: Limits): string {
  const matcher = new Matcher(pattern, text, limits);
  const pieces = [""];
  for (const [token] of replacement.matchAll(/\\.?|[^\\]+/gs)) {
    if (token === "\\0") pieces.push("");
    else pieces[pieces.length - 1] += token[0] === "\\" && token.length > 1 ? token.slice(1) : token;
  }
  const fixedLength = pieces.join("").length;

  let output = "";
  let chunk: string[] = [];
  let length = text.length;
  let copied = 0;
  for (
    let span = matcher.search(0);
    span;
    span = all ? matcher.search(Math.max(span.end, span.start + 1)) : undefined
  ) {
    length += fixedLength + (pieces.length - 2) * (span.end - span.start);
    if (length > Math.max(limits.characters, text.length)) {
      throw new PropertyError(
        "LIMIT",
        `The result is over the characters limit of ${limits.characters}; raise limits.characters if it is meant to be.`,
      );
    }
    chunk.push(text.slice(copied, span.start), pieces.join(text.slice(span.start, span.end)));
    copied = span.end;
    // Millions of small strings take far more memory than their text.
    if (chunk.length > 2 ** 14) [output, chunk] = [output + chunk.join(""), []];
  }
  return output + chunk.join("") + text.slice(copied);
}
