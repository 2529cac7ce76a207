import type { Delimiters } from "./delimiters.js";

/** Marks each index, counted from `from`, where an opener that is never closed comes before the next closer. */
export function markUnmatched({ open, close, escaped }: Delimiters, text: string, from: number): Uint8Array {
  const marks = new Uint8Array(text.length - from);
  let closers = 0;
  let blocked = 0;
  /** The start of the last delimiter counted, which the next may not overlap. */
  let limit = text.length;
  const isAt = (delimiter: string, index: number): boolean =>
    index + delimiter.length <= limit && text.startsWith(delimiter, index);

  for (let index = text.length - 1; index >= from; index--) {
    if (isAt(close, index)) {
      [closers, blocked, limit] = [closers + 1, 0, index];
    } else if (isAt(open, index) && !(escaped && text.endsWith(escaped, index + open.length))) {
      if (closers) closers--;
      else blocked = 1;
      limit = index;
    }
    marks[index - from] = blocked;
  }
  return marks;
}
