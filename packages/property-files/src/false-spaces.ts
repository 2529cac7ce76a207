import { type Document, visit } from "yaml";
import type { SourceText } from "./source-text.js";

/** What looks like a space and is none to YAML. Web pages and word processors put it in. */
const FALSE_SPACE = "[\\u00a0\\u2000-\\u200a\\u202f]";
const AT_AN_END = new RegExp(`^${FALSE_SPACE}|${FALSE_SPACE}$`);
/** In a line's indentation, or after its dash or its key. */
const AS_LAYOUT = new RegExp(`^ *(-|[\\w.-]+:)?${FALSE_SPACE}`, "m");

export const FALSE_SPACE_ADVICE =
  "a no-break space, which YAML reads as a letter; replace it with a plain space";

/** The line of the first scalar that has taken in a no-break space which was meant as layout. In quotes or a block it is text. */
export function falseSpaceIn(document: Document, source: SourceText): { line: number } | undefined {
  const { text } = source;
  if (!new RegExp(FALSE_SPACE).test(text.slice(document.range?.[0], document.range?.[2]))) return undefined;
  let offset: number | undefined;
  visit(document, {
    Scalar(_key, { type, range }) {
      if (type !== "PLAIN" || !range) return undefined;
      const [start, end] = range;
      const startsLine = /^ *$/.test(text.slice(start - source.positionAt(start).column + 1, start));
      const written = text.slice(start, end);
      // After a key, "Note:" and a no-break space are the way to keep a colon in a text.
      const at = (startsLine ? written : written.replace(/^./, "=")).search(AS_LAYOUT);
      if (at >= 0 || AT_AN_END.test(written)) offset = start + Math.max(0, at);
      return offset === undefined ? undefined : visit.BREAK;
    },
  });
  return offset === undefined ? undefined : { line: source.positionAt(offset).line };
}
