import { isAbsolute, relative } from "node:path";
import type { Setting } from "@propertyhelper/resolve";

/** Ends a message whose last words are advice, which may be a question. */
export const withStop = (message: string): string => (/[.?]$/.test(message) ? message : `${message}.`);

/** A path as short as it can be said. */
export function showPath(path: string): string {
  const short = isAbsolute(path) ? relative("", path) : path;
  return short.startsWith("..") && isAbsolute(path) ? path : short || ".";
}

/** Where a setting is written, as seen from a folder, by default the working one. */
export function showPlace({ file, line, label = "the program" }: Setting, from?: string): string {
  if (!file) return label;
  return [from ? relative(from, file) : showPath(file), line].filter(Boolean).join(":");
}

/** How many things a message names. */
const MOST_LISTED = 12;

/** Things in a sentence, each once. */
export function listed(things: readonly string[], most = MOST_LISTED): string {
  const all = [...new Set(things)];
  const named = all.length > most ? [...all.slice(0, most - 1), `${all.length - most + 1} more`] : all;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join();
}
