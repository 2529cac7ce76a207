import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { ExactPlace, PlaceFinder } from "../api/place.js";
import { ownerOf, type WrittenElement } from "../api/written-element.js";
import type { BuildFiles } from "./sources.js";

/** A text that Ant would expand. */
export interface Site {
  text: string;
  placeOf: PlaceFinder;
  /** The property whose value it is. */
  owner?: string;
  /** Absent in a property file. */
  element?: WrittenElement;
  /** The attribute of `element`, in lower case. */
  attribute?: string;
}

/** The elements whose text Ant takes as it is. */
const RAW_TEXT = /^(script\w*|groovy|description|replacetoken|replacevalue)$/;

/** In a `.properties` file: a line end that is escaped, or else what gives one character. */
const CHARACTER = /(\\(?:\r\n?|\n|$)[ \t\f]*)|\\u....|\\[^\r\n]|[^\r\n]/gy;

/** The attributes and the text of an element. */
export function sitesOf(element: WrittenElement): Site[] {
  const { name, attributes, text } = element;
  const owner = ownerOf(element);
  const isStructure = name === "project" || name === "target" || name === "extension-point";
  const values = [...attributes].filter(([key]) => !isStructure && key !== "description");
  if (!RAW_TEXT.test(name)) values.push(["", text]);
  return values
    .filter(([, value]) => value.trim())
    .map(([key, value]) => ({
      text: value,
      owner,
      element,
      attribute: key.toLowerCase(),
      placeOf: (index) => placeIn(element, key, index),
    }));
}

/** The values of a property file. */
export async function sitesOfFile(file: string, settings: Setting[], files: BuildFiles): Promise<Site[]> {
  const text = await files.textOf(file);
  const source = new SourceText(text);
  if (file.endsWith(".xml")) {
    const entries = await files.read(file).then(
      ({ children }) => children.filter(({ name }) => name === "entry"),
      // Java's own escapes may be beyond XML.
      () => [],
    );
    return settings.map(({ name, value, line = 1 }, position) => ({
      text: String(value),
      owner: name,
      placeOf: (index) => {
        const entry = entries[position];
        return entry ? placeIn(entry, "", index) : { file, line, column: 1 };
      },
    }));
  }
  return settings.map(({ name, value, line = 1 }) => {
    let offsets: number[] | undefined;
    const placeOf: PlaceFinder = (index) => {
      offsets ??= offsetsOfEntry(text, source.lineStart(line));
      // The value is how its entry ends.
      return { file, ...source.positionAt(offsets.at(index - String(value).length) ?? 0) };
    };
    return { text: String(value), owner: name, placeOf };
  });
}

function placeIn({ passages, file, line }: WrittenElement, key: string, index: number): ExactPlace {
  const passage = passages?.get(key)?.findLast(({ from }) => from <= index);
  return passage?.placeOf(index - passage.from) ?? { file, line, column: 1 };
}

/** Where each character of an entry is written. */
function offsetsOfEntry(text: string, start: number): number[] {
  return Array.from(text.slice(start).matchAll(CHARACTER)).flatMap(({ 1: isLineEnd, index }) =>
    isLineEnd ? [] : start + index,
  );
}
