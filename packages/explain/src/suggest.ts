/** The candidate that `name` is most likely a slip for, if any is close enough. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 200) return undefined;
  let best: string | undefined;
  let bound = Math.min(name.length - 1, name.length < 5 ? 1 : name.length < 12 ? 2 : 3);
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > bound) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits <= bound) [best, bound] = [candidate, edits - 1];
  }
  return best;
}

/** The number of edits between two words, where two letters that changed places are one. */
function distance(from: string, to: string): number {
  const at = (row: number[], column: number): number => row[column] ?? Infinity;
  let [older, last] = [[] as number[], Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swap = from[i] === to[j - 1] && from[i - 1] === to[j] ? at(older, j - 1) : Infinity;
      row.push(Math.min(at(last, j) - (from[i] === to[j] ? 1 : 0), at(last, j + 1), at(row, j), swap) + 1);
    }
    [older, last] = [last, row];
  }
  return at(last, to.length);
}
