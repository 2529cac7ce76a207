import type { SourceText } from "@propertyhelper/property-files";
import type { PlaceFinder } from "../api/place.js";

/** What the parser turns into fewer or more characters than are written. */
const CHANGED = { text: /&[^;]+;|\r\n|./gs, cdata: /\r\n|./gs };

/** The text of a file that is being parsed. */
export interface Source {
  file: string;
  written: SourceText;
  /** How many characters of it come before what the parser sees. */
  skipped: number;
  /** What the parser puts in place of each entity. */
  entities: Readonly<Record<string, string>>;
}

/** Finds the characters of an attribute or a text, which the parser has read between two of its positions. */
export function placesIn(
  { file, written, skipped, entities }: Source,
  start: number,
  end: number,
  kind: keyof typeof CHANGED = "text",
): PlaceFinder {
  let offsets: number[] | undefined;

  function lengthOf(token: string): number {
    if (token.length <= 2) return 1;
    if (token[1] !== "#") return entities[token.slice(1, -1)]?.length ?? 1;
    return Number(`0${token.slice(2, -1)}`) > 0xffff ? 2 : 1;
  }

  function allOffsets(): number[] {
    const tokens = written.text.slice(skipped + start, skipped + end).matchAll(CHANGED[kind]);
    return Array.from(tokens).flatMap(({ 0: token, index }) => Array(lengthOf(token)).fill(index));
  }

  return (index) => {
    offsets ??= allOffsets();
    return { file, ...written.positionAt(skipped + start + (offsets[index] ?? 0)) };
  };
}
