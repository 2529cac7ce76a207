/** The candidate that `name` is most likely a slip for, if any is close enough. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 200) return undefined;
  const most = Math.min(name.length - 1, name.length < 5 ? 1 : name.length < 12 ? 2 : 3);
  const wanted = name.toLowerCase();
  const others = Array.from(candidates).filter((it) => it !== name);
  // Most slips are one edit away, and each further edit makes a comparison four times as long.
  for (let edits = 0; edits <= most; edits++) {
    const found = others.find(
      (it) => Math.abs(it.length - name.length) <= edits && isWithin(edits, wanted, it.toLowerCase()),
    );
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * Whether so many edits turn one word into the other, from the indexes `i` and `j` on. Two letters that changed places
 * are one edit. With at most three to spend, trying each is quicker than a table of distances.
 */
function isWithin(edits: number, from: string, to: string, i = 0, j = 0): boolean {
  for (; i < from.length && from[i] === to[j]; i++) j++;
  const fromLeft = from.length - i;
  const toLeft = to.length - j;
  if (Math.max(fromLeft, toLeft) <= edits) return true;
  if (edits === 0 || Math.abs(fromLeft - toLeft) > edits) return false;
  const isSwap = from[i] === to[j + 1] && from[i + 1] === to[j];
  return (
    isWithin(edits - 1, from, to, i + 1, j + 1) ||
    isWithin(edits - 1, from, to, i + 1, j) ||
    isWithin(edits - 1, from, to, i, j + 1) ||
    (isSwap && isWithin(edits - 1, from, to, i + 2, j + 2))
  );
}
