import type { Expander } from "@propertyhelper/core";

// A text is cut after a break (a space, a tab, a line feed or a comma) that no placeholder encloses. Every opener
// counts as one, escaped or not, so a cut may come later than it could, but never too early.

/** Gives the last index at which a text can be cut, whatever follows it, or 0. */
export type Cutter = (text: string) => number;

/** The delimiters of a placeholder that may hold breaks. */
interface Pair {
  opener: string;
  closer: string;
  balanced?: boolean;
}

const BREAKS = " \t\n,";

/** The cutter for a syntax, from what its expanders declare. */
export function cutterFor(expanders: readonly Expander[]): Cutter {
  const triggers = expanders.map((it) => it.triggers).join("");
  const pairs = expanders
    .flatMap(({ opener = "", extent }) => (typeof extent === "object" ? { opener, ...extent } : []))
    .sort((a, b) => b.opener.length - a.opener.length);
  const isKnown = expanders.every(({ extent }) => extent === "word" || typeof extent === "object");
  if (!isKnown || !pairs.every((pair) => isDistinct(pair, pairs, triggers))) return () => 0;
  const [first] = pairs;
  if (!first) return (text) => afterLastBreak(text, 0, text.length);
  return pairs.length === 1 && !first.balanced ? flatCutter(first) : balancingCutter(pairs);
}

/** Whether a pair's delimiters cannot be taken for a break, a name, or a part of some other placeholder. */
function isDistinct({ opener, closer }: Pair, pairs: Pair[], triggers: string): boolean {
  return (
    /^\S*[^\w\s]$/.test(opener) &&
    /^[^\p{L}\p{N}_\s]+$/u.test(closer) &&
    !(opener + closer).includes(",") &&
    !closer.split("").some((character) => triggers.includes(character)) &&
    pairs.every((other) => !opener.startsWith(other.opener) || closer.startsWith(other.closer))
  );
}

/** The index after the last break between two indexes, or 0. */
function afterLastBreak(text: string, from: number, to: number): number {
  for (let index = to; index > from; index--) if (BREAKS.includes(text.charAt(index - 1))) return index;
  return 0;
}

/** Where the first closer ends a placeholder, a look at the end of the text is enough. */
function flatCutter({ opener, closer }: Pair): Cutter {
  return (text) => {
    let cut = afterLastBreak(text, 0, text.length);
    while (cut) {
      const close = text.lastIndexOf(closer, cut - 1);
      const unclosed = text.indexOf(opener, close - opener.length + 1);
      if (unclosed < 0 || unclosed >= cut) break;
      cut = afterLastBreak(text, 0, unclosed);
    }
    return cut;
  };
}

const literally = (text: string): string => text.replace(/\W/g, "\\$&");

/** Where placeholders hold others, the text is read from its start. */
function balancingCutter(pairs: Pair[]): Cutter {
  // A plain name holds no break, and passing over those leaves little to do.
  const patterns = pairs.map(({ opener, closer }) => `${literally(opener)}(?!\\w*${literally(closer)})`);
  const nextOpener = new RegExp(patterns.join("|"), "g");
  return (text) => {
    let cut = 0;
    for (let from = 0; from >= 0; ) {
      nextOpener.lastIndex = from;
      const start = nextOpener.exec(text)?.index ?? text.length;
      cut = afterLastBreak(text, from, start) || cut;
      from = endOfPlaceholder(text, start, pairs);
    }
    return cut;
  };
}

/** The index after the closer that balances the opener at `start`, or -1. Inside `${`, a bare `{` counts too. */
function endOfPlaceholder(text: string, start: number, pairs: Pair[]): number {
  const awaited: string[] = [];
  let openerEnd = start;
  for (let index = start; index < text.length; index++) {
    const closer = awaited.at(-1);
    if (closer && index >= openerEnd && text.startsWith(closer, index)) {
      awaited.pop();
      if (!awaited.length) return index + closer.length;
      index += closer.length - 1;
      continue;
    }
    const opened = pairs.find(({ opener }) => text.startsWith(opener, index));
    if (opened) openerEnd = Math.max(openerEnd, index + opened.opener.length);
    const pair = opened ?? (index < openerEnd ? undefined : bracketOf(text.charAt(index), pairs));
    if (pair) awaited.push(pair.closer);
  }
  return -1;
}

const bracketOf = (character: string, pairs: Pair[]): Pair | undefined =>
  pairs.find(({ opener, closer }) => closer.length === 1 && opener.endsWith(character));
