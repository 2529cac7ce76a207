import { PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { type StreamOptions, Windows } from "./windows.js";

/** A web stream that takes a template as strings, and gives what `helper.expandAsync` would for their whole text. */
export function expandStream(
  helper: PropertyHelper,
  options?: Omit<StreamOptions, "onChunk">,
): TransformStream<string, string> {
  const windows = new Windows(helper, { ...options, onChunk: undefined });
  const pass = (result: string, controller: TransformStreamDefaultController<string>): void => {
    if (result) controller.enqueue(result);
  };
  return new TransformStream({
    transform: async (piece, controller) => pass(await windows.add(piece), controller),
    flush: async (controller) => pass(await windows.end(), controller),
  });
}

/** As `expandStream`, from one iterable of strings to another. A Node stream with an encoding is such an iterable. */
export async function* expandPieces(
  helper: PropertyHelper,
  pieces: Iterable<string> | AsyncIterable<string>,
  options?: StreamOptions,
): AsyncGenerator<string, void> {
  const windows = new Windows(helper, options);
  if (!(Symbol.iterator in Object(pieces) || Symbol.asyncIterator in Object(pieces))) {
    throw new PropertyError("USAGE", "The second argument must be a list or a stream of strings.");
  }
  for await (const piece of pieces) {
    const result = await windows.add(piece);
    if (result) yield result;
  }
  const rest = await windows.end();
  if (rest) yield rest;
}
