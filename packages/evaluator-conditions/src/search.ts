import { RE2JS } from "re2js";
import { mostSteps, nativePattern } from "./native-pattern.js";
import { type Engine, translate } from "./translate.js";

/** Hears of work, in characters, and may throw to end it. */
export type Spend = (characters: number) => void;

/** Where a match starts, and its text followed by those of its groups. A group that took no part is empty. */
interface Match {
  index: number;
  groups: string[];
}

/** A Java pattern made ready for one text. */
export interface Search {
  test(): boolean;
  matches(): Iterable<Match>;
}

/** How much of the two engines' work counts as one character. */
const STEPS_PER_CHARACTER = { linear: 4, backtracking: 256 };
const CHARACTERS_PER_MILLISECOND = 16_384;

/** To compile a pattern takes about as long as to search a text of this length. */
const COMPILING = 32;

/** The most steps that backtracking may need at worst. They take under a second. */
const MOST_STEPS = 2 ** 30;

/** A filter asks for the same few patterns on each line of a file. */
const recent = new Map<string, RE2JS>();
const KEPT = { patterns: 16, size: 2000 };

function compile(source: string): RE2JS {
  const compiled = recent.get(source) ?? RE2JS.compile(source);
  if (recent.size > KEPT.patterns) recent.clear();
  if (compiled.programSize() <= KEPT.size) recent.set(source, compiled);
  return compiled;
}

/** Searches with RE2, which takes linear time, or gives `undefined` if RE2 cannot say the same. */
export function linearSearch(
  pattern: string,
  flags: string,
  text: string,
  { onlyTests, spend }: { onlyTests: boolean; spend?: Spend },
): Search | undefined {
  let compiled: RE2JS;
  try {
    compiled = compile(translate(pattern, flags, re2For(text, pattern, onlyTests)));
  } catch {
    return undefined;
  }
  spend?.((compiled.programSize() * (text.length + COMPILING)) / STEPS_PER_CHARACTER.linear);
  const matcher = compiled.matcher(text);
  const groups = (): string[] =>
    Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group) ?? "");
  return {
    test: () => matcher.find(),
    *matches() {
      for (let isFound = matcher.find(); isFound; ) {
        yield { index: matcher.start(), groups: groups() };
        // Each further search may read all that is left, and only the clock tells whether it does.
        const start = Date.now();
        isFound = matcher.find();
        spend?.(Math.max(0, Date.now() - start) * CHARACTERS_PER_MILLISECOND);
      }
    },
  };
}

/** Searches with JavaScript's engine, or gives `undefined` unless that is sure to end soon on this text. */
export function shortSearch(pattern: string, flags: string, text: string, spend?: Spend): Search | undefined {
  const native = nativePattern(pattern, flags);
  const steps = native ? mostSteps(native, text.length) : Infinity;
  if (!native || steps > MOST_STEPS) return undefined;
  spend?.(steps / STEPS_PER_CHARACTER.backtracking);
  return {
    test: () => native.test(text),
    *matches() {
      for (const match of text.matchAll(native))
        yield { index: match.index, groups: Array.from(match, (group) => group ?? "") };
    },
  };
}

/** RE2 lacks some of Java's assertions, but has ones that mean the same in most texts. */
function re2For(text: string, pattern: string, onlyTests: boolean): Engine {
  const endsLine = text === "" || text.endsWith("\n");
  const isAscii = !/[^\0-\x7f]/.test(text);
  // It may consume the last line end only if nothing of the pattern comes after it.
  const isLast = (): boolean => onlyTests && !/(\$|\\Z)(?!\)*$|\|[^)]*$)/.test(pattern);
  return {
    character: (codePoint) => `\\x{${codePoint.toString(16)}}`,
    assertions: {
      start: "\\A",
      end: "\\z",
      endBeforeNewline: !text.endsWith("\n") ? "\\z" : isLast() ? "\\n?\\z" : undefined,
      lineStart: endsLine && !/^\^[^\\|()[$*?{]{2}[^|]*$/.test(pattern) ? undefined : "(?m:^)",
      lineEnd: "(?m:$)",
      b: isAscii ? "\\b" : undefined,
      B: isAscii ? "\\B" : undefined,
    },
    backtracks: false,
  };
}
