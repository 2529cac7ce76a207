/** Code points as ranges, in no order, and the Unicode categories that are too large to spell out. */
export interface CharacterSet {
  ranges: [low: number, high: number][];
  categories: string[];
}

const LAST = 0x10ffff;

/** The set that a text such as `a-z_` spells. */
export function setOf(spelling: string): CharacterSet {
  const code = (character: string): number => character.codePointAt(0) as number;
  const ranges = Array.from(
    spelling.matchAll(/(.)(?:-(.))?/gsu),
    ([, low = "", high = low]): [number, number] => [code(low), code(high)],
  );
  return { ranges, categories: [] };
}

export function union(sets: CharacterSet[]): CharacterSet {
  return {
    ranges: sets.flatMap(({ ranges }) => ranges),
    categories: sets.flatMap(({ categories }) => categories),
  };
}

/** All other characters, or `undefined` if the set has categories. */
export function complement({ ranges, categories }: CharacterSet): CharacterSet | undefined {
  const gaps: CharacterSet["ranges"] = [];
  let next = 0;
  for (const [low, high] of ranges.toSorted(([a], [b]) => a - b)) {
    if (low > next) gaps.push([next, low - 1]);
    next = Math.max(next, high + 1);
  }
  return categories.length ? undefined : { ranges: next > LAST ? gaps : [...gaps, [next, LAST]], categories };
}

export function intersection(sets: CharacterSet[]): CharacterSet | undefined {
  const others = sets.map(complement);
  return sets.length === 1
    ? sets[0]
    : others.includes(undefined)
      ? undefined
      : complement(union(others as CharacterSet[]));
}

/** With the other case of each ASCII letter. Java folds no other unless it is told to. */
export function withBothCases(set: CharacterSet): CharacterSet {
  const shifted = (from: number, by: number): CharacterSet["ranges"] =>
    set.ranges.flatMap(([low, high]) =>
      high < from || low > from + 25 ? [] : [[Math.max(low, from) + by, Math.min(high, from + 25) + by]],
    );
  return { ...set, ranges: [...set.ranges, ...shifted(65, 32), ...shifted(97, -32)] };
}
