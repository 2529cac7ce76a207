import { isAbsolute, relative } from "node:path";

/** Ends a message whose last words are advice, which may be a question. */
export const withStop = (message: string): string => (/[.?]$/.test(message) ? message : `${message}.`);

/** A path as short as it can be said. */
export function showPath(path: string): string {
  const short = isAbsolute(path) ? relative("", path) : path;
  return short.startsWith("..") && isAbsolute(path) ? path : short || ".";
}
