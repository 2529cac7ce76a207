import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a slip for, if any is close enough. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 200) return undefined;
  let best: string | undefined;
  // Two letters that changed places are two edits.
  let bound = name.length < 4 ? 1 : Math.max(2, Math.floor(name.length / 4));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > bound) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits <= bound && edits < name.length) [best, bound] = [candidate, edits - 1];
  }
  return best;
}
