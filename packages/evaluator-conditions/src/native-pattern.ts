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

/** The same pattern for JavaScript's engine, or `undefined` if there is none. It may backtrack. */
export function nativePattern(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(translate(pattern, flags, JAVASCRIPT), "gu");
  } catch {
    return undefined;
  }
}

/** A pattern with an `x` for each set of characters. */
const skeletonOf = ({ source }: RegExp): string => source.replace(/\[[^\]]*\]/g, "x");

/** What stands in each group that is repeated. */
function* repeatedGroupsIn(skeleton: string): Generator<string> {
  const opens: number[] = [];
  for (let index = 0; index < skeleton.length; index++) {
    if (skeleton[index] === "(") opens.push(index);
    if (skeleton[index] !== ")") continue;
    const start = opens.pop();
    if (/[*+{]/.test(skeleton.charAt(index + 1))) yield skeleton.slice(start, index).replace(/^\((\?:)?/, "");
  }
}

/** In a repeated group, Java keeps what an earlier round captured and lets an empty round count. JavaScript does neither. */
export function forgetsGroups(pattern: RegExp): boolean {
  return [...repeatedGroupsIn(skeletonOf(pattern))].some((inside) => {
    const hasOptionalGroup = /\((?!\?)/.test(inside) && /\||\)[?*{]/.test(inside);
    const mayBeEmpty = /(^|\|)(?:[()]|\?:|x[?*]\??)*(\||$)/.test(inside);
    return hasOptionalGroup || mayBeEmpty;
  });
}

/** In a skeleton, what may take any length, and what may go one of two ways. */
const LOOP = /[*+{]|\\\d/g;
const FORK = /\||(?<![(*+}?])\?/g;

/** An upper bound on the steps of backtracking: from each start, each loop tries each length and each fork both ways. */
export function mostSteps(pattern: RegExp, textLength: number): number {
  const count = (text: string, kind: RegExp): number => text.match(kind)?.length ?? 0;
  const skeleton = skeletonOf(pattern);
  for (const inside of repeatedGroupsIn(skeleton))
    if (count(inside, LOOP) + count(inside, FORK) > 0) return Infinity;
  // A group that matches nothing is still run as often as its count says.
  const rounds = Math.max(textLength, ...(skeleton.match(/(?<=\)\{)\d+/g) ?? []).map(Number));
  return skeleton.length * (rounds + 2) ** (count(skeleton, LOOP) + 1) * 2 ** count(skeleton, FORK);
}
