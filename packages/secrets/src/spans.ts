/** What stands for a secret, however long that is. */
export const MASK = "***";

/** A stretch of a text, without its end. */
export type Span = readonly [from: number, to: number];

/** A text, and the stretch of it that something is said about. */
export interface Quotation {
  text: string;
  from: number;
  to: number;
}

/** The same stretches in order, with those that touch joined. */
export function joined(spans: readonly Span[]): Span[] {
  const result: [number, number][] = [];
  for (const [from, to] of spans.filter(([from, to]) => from < to).sort(([a], [b]) => a - b)) {
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else result.push([from, to]);
  }
  return result;
}

/** Puts a mask in place of each span. Where the stretch of the quotation ends inside one, it takes in that mask. */
export function cover({ text, from, to }: Quotation, spans: readonly Span[]): Quotation {
  const covered = { text: "", from, to };
  let copied = 0;
  for (const [start, end] of joined(spans)) {
    covered.text += text.slice(copied, start) + MASK;
    copied = end;
    const { length } = covered.text;
    if (from >= start) covered.from = from < end ? length - MASK.length : length + from - end;
    if (to > start) covered.to = length + Math.max(0, to - end);
  }
  covered.text += text.slice(copied);
  return covered;
}

/** A text with a mask in place of each span. */
export const covered = (text: string, spans: readonly Span[]): string =>
  cover({ text, from: 0, to: 0 }, spans).text;
