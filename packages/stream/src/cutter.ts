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

const isBreak = (character: string | undefined): boolean =>
  character === " " || character === "\n" || character === "," || character === "\t";

/** Beyond this depth a placeholder is taken never to end, so that a run of openers costs no memory. */
const DEEPEST = 1024;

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
  for (let index = to; index > from; index--) if (isBreak(text[index - 1])) return index;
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
  const endOf = endFinder(pairs);
  return (text) => {
    let cut = 0;
    for (let from = 0; from >= 0; ) {
      nextOpener.lastIndex = from;
      const start = nextOpener.exec(text)?.index ?? text.length;
      cut = afterLastBreak(text, from, start) || cut;
      from = endOf(text, start);
    }
    return cut;
  };
}

/** Finds the index after the closer that balances the opener at `start`, or -1. Inside `${`, a bare `{` counts too. */
function endFinder(pairs: Pair[]): (text: string, start: number) => number {
  const delimiters = pairs.map(({ opener, closer }) => literally(opener + closer));
  const nextMark = new RegExp(`[${delimiters.join("")}]`, "g");
  const bracketOf = (character: string): Pair | undefined =>
    pairs.find(({ opener, closer }) => closer.length === 1 && opener.endsWith(character));

  return (text, start) => {
    const awaited: string[] = [];
    let openerEnd = start;
    for (nextMark.lastIndex = start; awaited.length < DEEPEST && nextMark.test(text); ) {
      const index = nextMark.lastIndex - 1;
      const isInOpener = index < openerEnd;
      const closer = awaited.at(-1);
      if (closer && !isInOpener && text.startsWith(closer, index)) {
        awaited.pop();
        nextMark.lastIndex = index + closer.length;
        if (!awaited.length) return nextMark.lastIndex;
      } else {
        const opened = pairs.find(({ opener }) => text.startsWith(opener, index));
        if (opened) openerEnd = Math.max(openerEnd, index + opened.opener.length);
        const pair = opened ?? (isInOpener ? undefined : bracketOf(text.charAt(index)));
        if (pair) awaited.push(pair.closer);
      }
    }
    return -1;
  };
}

/** The pieces of a text, joined and cut again so that none ends inside a placeholder. @internal */
export function* windowsOf(pieces: Iterable<string>, expanders: readonly Expander[]): Generator<string> {
  const lastCut = cutterFor(expanders);
  let [held, searchAt] = ["", 0];
  for (const piece of pieces) {
    held += piece;
    if (held.length < searchAt) continue;
    const cut = lastCut(held);
    if (cut) yield held.slice(0, cut);
    held = held.slice(cut);
    // To search a held text only when it has doubled keeps the time linear.
    searchAt = 2 * held.length;
  }
  yield held;
}
