import type { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";

/** The indexes between which something stands in a text. */
export interface Stretch {
  from: number;
  to: number;
}

export const lineEnd = (text: string, index: number): number => `${text}\n`.indexOf("\n", index);

/** The line that holds a stretch, and where that stands in it. */
export function lineAround(text: string, { from, to }: Stretch): Stretch & { text: string } {
  const start = text.slice(0, from).lastIndexOf("\n") + 1;
  return { text: text.slice(start, lineEnd(text, to)), from: from - start, to: to - start };
}

/**
 * Where the placeholder at `offset` of a setting's value is written. Quotes and escapes shift the two against each
 * other, but the nth time that its text stands in the value is the nth time that it is written.
 */
export function stretchInData(
  source: SourceText,
  { value, line = 1, valueAt = { line, column: 1 } }: Setting,
  offset: number,
  placeholder: string,
): Stretch | undefined {
  const text = String(value);
  if (!placeholder || !text.startsWith(placeholder, offset)) return undefined;
  // In JSON, the quotes of a filter's argument are written with a backslash.
  const head = placeholder.split(/["\\\n]/, 1)[0] || placeholder;
  let from = source.text.indexOf(head, source.lineStart(valueAt.line) + valueAt.column - 1);
  for (let at = text.indexOf(head); at < offset && from >= 0; at = text.indexOf(head, at + 1))
    from = source.text.indexOf(head, from + 1);
  if (from < 0) return undefined;
  const written = [placeholder, JSON.stringify(placeholder).slice(1, -1)].find((it) =>
    source.text.startsWith(it, from),
  );
  return { from, to: from + (written ?? head).length };
}
