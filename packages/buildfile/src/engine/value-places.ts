import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { Place, PlaceFinder } from "../api/place.js";
import { placeIn, type WrittenElement } from "../api/written-element.js";

/** Finds the characters of a setting's value, given its position among those of its file. */
type ValuePlaces = (setting: Setting & Place, position: number) => PlaceFinder;

/** In a `.properties` file: a line end that is escaped, or else what gives one character. */
const CHARACTER = /(\\(?:\r\n?|\n|$)[ \t\f]*)|\\u....|\\[^\r\n]|[^\r\n]/gy;

/** For the text of a `.properties` file. */
export function placesInProperties(text: string): ValuePlaces {
  const source = new SourceText(text);
  return ({ file, line, value }) => {
    let offsets: number[] | undefined;
    return (index) => {
      offsets ??= offsetsOfEntry(text, source.lineStart(line));
      // The value is how its entry ends.
      return { file, ...source.positionAt(offsets.at(index - String(value).length) ?? 0) };
    };
  };
}

/** For the `<entry>` elements of Java's XML form. */
export function placesInXml(entries: readonly WrittenElement[]): ValuePlaces {
  return ({ file, line }, position) => {
    const entry = entries[position];
    return (index) => (entry ? placeIn(entry, "", index) : { file, line });
  };
}

/** Where each character of an entry is written. */
function offsetsOfEntry(text: string, start: number): number[] {
  return Array.from(text.slice(start).matchAll(CHARACTER)).flatMap(({ 1: isLineEnd, index }) =>
    isLineEnd ? [] : start + index,
  );
}
