import type { Key } from "./key-scope.js";

type Definition<D> = Key & { earlier?: D };

/** For the strongest definition of a name, all of them, so that a name defined very often is not walked each time. */
const histories = new WeakMap<Key, Key[]>();

/** The definition of a name that `current` sees, if it sees only the lines above it in its own file. */
export function definitionAbove<D extends Definition<D>>(
  { place }: Key,
  winner: D | undefined,
): D | undefined {
  const isBelow = (it: Key | undefined): boolean =>
    it !== undefined && it.place?.file === place?.file && (it.place?.line ?? 0) >= (place?.line ?? 0);
  if (!winner || !isBelow(winner)) return winner;

  const history = (histories.get(winner) ?? []) as D[];
  if (!history.length) for (let it: D | undefined = winner; it; it = it.earlier) history.push(it);
  histories.set(winner, history);
  let [low, high] = [0, history.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBelow(history[middle])) low = middle + 1;
    else high = middle;
  }
  return history[low];
}
