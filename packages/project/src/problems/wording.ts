import { isAbsolute, relative } from "node:path";

/** Ends a message whose last words are advice, which may be a question. */
export const withStop = (message: string): string => (/[.?]$/.test(message) ? message : `${message}.`);

/** A path as short as it can be said. */
export function showPath(path: string): string {
  const short = isAbsolute(path) ? relative("", path) : path;
  return short.startsWith("..") && isAbsolute(path) ? path : short || ".";
}

/** How many things a message names. */
const MOST_LISTED = 12;

/** Things in a sentence, each once. */
export function listed(things: readonly string[], most = MOST_LISTED): string {
  const all = [...new Set(things)];
  const named = all.length > most ? [...all.slice(0, most - 1), `${all.length - most + 1} more`] : all;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join();
}
