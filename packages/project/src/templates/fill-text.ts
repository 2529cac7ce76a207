import { expandPieces } from "@propertyhelper/stream";
import { linesAfter } from "../problems/source.js";
import type { Filling } from "./filling.js";

/** Fills the text that starts at `from` of the template, each value in the same way. A long one comes in pieces. */
export async function fillText(
  filling: Filling,
  text: string | Iterable<string>,
  from: number,
  escaper?: (value: string) => string,
): Promise<void> {
  const { helper, workspace, template, output } = filling;
  const { waiting } = workspace;

  /** Where a syntax error ends the text, it gives that error's offset. */
  async function expand(part: typeof text, start: number, onChunk?: (piece: string) => void) {
    const offsetOf = (index: number): number => start + index;
    const options = { ...waiting, ...filling.optionsFor(offsetOf), onChunk, escape: escaper };
    try {
      if (typeof part === "string") {
        const inSeries = { ...options, series: filling };
        const rest = waiting ? await helper.expandAsync(part, inSeries) : helper.expand(part, inSeries);
        onChunk?.(rest);
      } else for await (const piece of expandPieces(helper, part, options)) onChunk?.(piece);
      return undefined;
    } catch (error) {
      return filling.addSyntaxError(error, offsetOf);
    }
  }

  const errorAt = await expand(text, from, (piece) => output?.write(piece));
  if (errorAt === undefined) return;
  // An unclosed placeholder swallows the rest of the text, so the lines after it are checked one by one.
  for (const [line, offset] of linesAfter(
    typeof text === "string" ? [text] : template.pieces(),
    errorAt - from,
  ))
    await expand(line, from + offset);
}
