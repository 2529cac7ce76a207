/** Matches one character: that very code point, or any that the function accepts. */
export type Atom = number | ((codePoint: number) => boolean);

const SLASH = 47;
const BACKSLASH = 92;

const anything: Atom = () => true;
/** As in Ant, either separator in a pattern matches both, so one pattern serves every platform's paths. */
const separator = (codePoint: number): boolean => codePoint === SLASH || codePoint === BACKSLASH;

/** Splits a glob at its stars into runs of single-character tests. */
export function parseGlob(pattern: string): Atom[][] {
  let run: Atom[] = [];
  const runs = [run];
  const lastBracket = pattern.lastIndexOf("]");
  let index = 0;

  function literal(): number {
    if (pattern[index] === "\\" && index + 1 < pattern.length) index++;
    const codePoint = pattern.codePointAt(index) as number;
    index += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }

  function characterClass(): Atom {
    const negated = pattern[++index] === "!" || pattern[index] === "^";
    if (negated) index++;
    const ranges: [number, number][] = [];
    do {
      const low = literal();
      const isRange = pattern[index] === "-" && index + 1 < lastBracket && pattern[index + 1] !== "]";
      if (isRange) index++;
      ranges.push([low, isRange ? literal() : low]);
    } while (index < lastBracket && pattern[index] !== "]");
    index++;
    const has = membership(ranges);
    return (codePoint) => negated !== (separator(codePoint) ? has(SLASH) || has(BACKSLASH) : has(codePoint));
  }

  while (index < pattern.length) {
    const character = pattern[index];
    if (character === "*") {
      index++;
      run = [];
      runs.push(run);
    } else if (character === "?") {
      index++;
      run.push(anything);
    } else if (character === "[" && index + (/[!^]/.test(pattern.charAt(index + 1)) ? 2 : 1) < lastBracket) {
      run.push(characterClass());
    } else {
      const codePoint = literal();
      run.push(separator(codePoint) ? separator : codePoint);
    }
  }
  return runs;
}

/** Tests for a code point in any of the ranges by bisection, as a class may be as long as the text. */
function membership(ranges: [number, number][]): (codePoint: number) => boolean {
  let reach = -1;
  const sorted = ranges
    .sort(([a], [b]) => a - b)
    .map(([low, high]) => {
      reach = Math.max(reach, high);
      return { low, reach };
    });
  return (codePoint) => {
    let [from, to] = [0, sorted.length];
    while (from < to) {
      const middle = (from + to) >> 1;
      if ((sorted[middle]?.low as number) <= codePoint) from = middle + 1;
      else to = middle;
    }
    return codePoint <= (sorted[from - 1]?.reach ?? -1);
  };
}
