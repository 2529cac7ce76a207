import { createContext, Script } from "node:vm";
import { PropertyError } from "@propertyhelper/core";

/** An ordinary pattern needs microseconds. */
const SECONDS = 2;

/** What can make a glob's regular expression try its ways for hours: many stars, or a group that repeats. */
const MAY_BACKTRACK = /(?:\*+[^*]+){3}\*|[(]/;

/**
 * Gives the function that runs a match of a file's globs. If they could take long, it runs under a time limit,
 * as only `node:vm` can interrupt a regular expression. A match that is too slow is a `LIMIT` error.
 */
export function timeLimitFor(globs: readonly string[], file: string): <T>(match: () => T) => T {
  if (!globs.some((glob) => MAY_BACKTRACK.test(glob))) return (match) => match();
  const [script, context] = [new Script("match()"), createContext()];
  return (match) => {
    try {
      return script.runInContext(Object.assign(context, { match }), { timeout: SECONDS * 1000 });
    } catch (cause) {
      const reason = `A pattern of this file takes over ${SECONDS} seconds to match, so its patterns are not used; give it fewer wildcards.`;
      throw new PropertyError("LIMIT", reason, { file, cause });
    }
  };
}
