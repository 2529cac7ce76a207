import { mapInOrder, type Placeholder, PropertyError } from "@propertyhelper/core";
import { fillText } from "./fill-text.js";
import { type Filling, isSyntaxError } from "./filling.js";
import type { Place, PlaceFormat, Scanner } from "./places/place.js";
import { placed } from "./template-file.js";

/** Stands for a value in what the scanner reads, so that a `#` after it starts no comment. */
const WORD = "_";

/** Fills the text that starts at `from` of the template, each value as its place needs it. */
export async function fillPlaces(
  filling: Filling,
  text: string,
  from: number,
  format: PlaceFormat,
  scanner: Scanner,
): Promise<void> {
  const { helper, workspace, template } = filling;
  let placeholders: Placeholder[];
  try {
    placeholders = helper.placeholders(text);
  } catch (error) {
    if (isSyntaxError(error)) return fillText(filling, text, from);
    throw placed(error, template.file);
  }

  // Each stretch ends with its one placeholder, but for the last.
  let copied = 0;
  const stretches = [...placeholders, { start: text.length, end: text.length }].map(({ start, end }) => {
    scanner.pass((copied ? WORD : "") + text.slice(copied, start) + (start < end ? WORD : ""));
    const stretch = {
      start: copied,
      end,
      reference: text.slice(start, end),
      before: start > copied ? text.charAt(start - 1) : "",
      place: scanner.place,
    };
    copied = end;
    return stretch;
  });
  const fill = (): string[] =>
    mapInOrder(stretches, ({ start, end, reference, before, place }) =>
      helper.expand(text.slice(start, end), {
        ...filling.optionsFor((index) => from + start + index),
        escape: (value) => fitted(value, reference, before, place, format),
      }),
    );
  const waiting = workspace.waiting && { ...workspace.waiting, series: filling };
  try {
    for (const piece of waiting ? await helper.settle(fill, waiting) : fill()) filling.write(piece);
  } catch (error) {
    throw placed(error, template.file);
  }
}

function fitted(value: string, reference: string, before: string, place: Place, format: PlaceFormat): string {
  // A default is the template's own text. With an escape in it, as in "${A:-a\tb}", it was written for its place.
  if (isDefaultOf(reference, value) && (!place.escape || /\\|&#?\w+;/.test(value))) return value;
  const { ends, remedy = format.remedy } = place;
  // With the character before it, -1 starts a comment in SQL.
  const isJoined = /[-/*]/.test(before) && ends?.test(before + value);
  if (isJoined || ends?.test(value))
    throw new PropertyError("STRUCTURE", `This value would end its place ${place.where}; ${remedy}.`);
  return place.escape ? place.escape(value) : value;
}

function isDefaultOf(reference: string, value: string): boolean {
  const at = reference.lastIndexOf(value);
  return /[-:=+]/.test(reference.charAt(at - 1)) && /^\W{1,3}$/.test(reference.slice(at + value.length));
}
