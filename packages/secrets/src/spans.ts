/** What stands for a secret, however long that is. */
export const MASK = "***";

/** A stretch of a text, without its end. */
export type Span = readonly [from: number, to: number];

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

/** A text with a mask in place of each span. */
export function covered(text: string, spans: readonly Span[]): string {
  let [result, copied] = ["", 0];
  for (const [start, end] of joined(spans)) {
    result += text.slice(copied, start) + MASK;
    copied = end;
  }
  return result + text.slice(copied);
}
