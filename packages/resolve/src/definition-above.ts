import type { Member } from "./property-set.js";

/** For the strongest definition of a name, all of them, so that a name defined very often is not walked each time. */
const histories = new WeakMap<Member, Member[]>();

/** The definition of a name that a line sees, where files are read in turn from the weakest, each from the top. */
export function definitionAbove<D extends Member>(
  { place, sourceRank = 0 }: Member,
  winner: D | undefined,
): D | undefined {
  const isInSameFile = (it: Member): boolean => it.place?.file === place?.file;
  const isBelow = (it: Member): boolean =>
    isInSameFile(it) ? (it.place?.line ?? 0) >= (place?.line ?? 0) : (it.sourceRank ?? 0) < sourceRank;
  // A source that is not read in turn, such as -D, is there from the start.
  if (!winner || !(winner.syntax?.inOrder || isInSameFile(winner)) || !isBelow(winner)) return winner;

  const history = (histories.get(winner) ?? []) as D[];
  if (!history.length) for (let it: D | undefined = winner; it; it = it.earlier) history.push(it);
  histories.set(winner, history);
  let [low, high] = [0, history.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBelow(history[middle] as D)) low = middle + 1;
    else high = middle;
  }
  return history[low];
}
