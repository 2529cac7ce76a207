import type { PropertyHelper } from "@propertyhelper/core";

interface Span {
  start: number;
  end: number;
}

/** A stretch of a scalar's text, and what takes its place. */
export interface Edit extends Span {
  text: string;
}

/**
 * Edits that turn a text into its expansion, and leave the words between its placeholders alone. They serve the layout
 * only: where a value holds the words that follow it, they may cut it elsewhere, and still add up to the same.
 */
export function editsBetween(helper: PropertyHelper, text: string, filled: string): Edit[] | undefined {
  const spans = changingSpans(helper, text);
  const edits: Edit[] = [];
  let from = spans[0]?.start ?? 0;
  for (const [index, span] of spans.entries()) {
    const next = spans[index + 1];
    const words = text.slice(span.end, next?.start);
    const to = next ? filled.indexOf(words, from) : filled.length - words.length;
    if (to < from) return undefined;
    edits.push({ ...span, text: filled.slice(from, to) });
    from = to + words.length;
  }
  return edits;
}

/** The placeholders, and the characters that may belong to an escape such as `$$`. Neighbours are joined. */
function changingSpans(helper: PropertyHelper, text: string): Span[] {
  const triggers = helper.delegates.map((it) => ("triggers" in it && it.triggers) || "").join("");
  const ends = new Map(helper.placeholders(text).map(({ start, end }) => [start, end]));
  const spans: Span[] = [];
  for (let start = 0; start < text.length; ) {
    const end = ends.get(start) ?? (triggers.includes(text.charAt(start)) ? start + 1 : undefined);
    const last = spans.at(-1);
    if (end && last?.end === start) last.end = end;
    else if (end) spans.push({ start, end });
    start = end ?? start + 1;
  }
  return spans;
}
