import type { ExactPlace, Named, PlaceFinder, Uncertainty } from "./place.js";

/** An `ant:if` or `ant:unless` attribute. */
interface Gate {
  /** @internal The key of its value among the element's passages. */
  key: string;
  test: string;
  wanted: boolean;
  value: string;
  doubt?: Uncertainty;
}

/** Why a text is uncertain, and the start and end of it that are not. */
export interface TextDoubt {
  cause: Uncertainty;
  prefix: string;
  suffix: string;
}

/** @internal A piece of an attribute or a text that is written in one place. */
export interface Passage {
  /** The index of its first character in the whole. */
  from: number;
  placeOf: PlaceFinder;
}

/** An element as it is written. Never change one: child builds and macro calls share them. */
export interface WrittenElement extends Named {
  /** Empty for Ant's own. */
  namespace: string;
  /** What stands before the colon in its tag, if anything does. */
  namespacePrefix?: string;
  attributes: Map<string, string>;
  gates: Gate[];
  text: string;
  children: WrittenElement[];
  /** The attributes into which a macro put something uncertain, in lower case. The text has the key `""`. */
  doubts?: ReadonlyMap<string, TextDoubt>;
  /** @internal Where the pieces of each attribute are written, and under the key `""` those of the text. */
  passages?: Map<string, Passage[]>;
}

export const ANT_NAMESPACE = "antlib:org.apache.tools.ant";

/** The key of an element or a task in a table. */
export const keyOf = ({ namespace, name }: { namespace?: string; name: string }): string =>
  namespace && namespace !== ANT_NAMESPACE ? `${namespace} ${name}` : name;

/** An attribute as written. Ant ignores the case of its name. */
export function rawAttribute(element: WrittenElement, name: string): string | undefined {
  for (const [key, value] of element.attributes) if (key.toLowerCase() === name) return value;
  return undefined;
}

/** Where a character of an attribute is written, or under the key `""` one of the text. */
export function placeIn({ passages, file, line }: WrittenElement, key: string, index: number): ExactPlace {
  const passage = passages?.get(key)?.findLast(({ from }) => from <= index);
  return passage?.placeOf(index - passage.from) ?? { file, line };
}

/** A copy of an element with only some of its attributes. `keeps` gets their names in lower case. */
export function withOnly(element: WrittenElement, keeps: (attribute: string) => boolean): WrittenElement {
  const attributes = new Map([...element.attributes].filter(([name]) => keeps(name.toLowerCase())));
  const doubts = element.doubts && new Map([...element.doubts].filter(([name]) => keeps(name)));
  return { ...element, attributes, doubts };
}

/** The property whose value an element gives, if it names one. */
export const ownerOf = (element: WrittenElement): string | undefined =>
  rawAttribute(element, element.name === "property" ? "name" : "property");

/** The doubt on a text of which every placeholder and macro attribute may be uncertain. */
export function doubtOn(written: string, cause: Uncertainty): TextDoubt {
  const start = written.search(/[$@]/);
  const end = written.slice(written.lastIndexOf("}") + 1);
  return start < 0
    ? { cause, prefix: "", suffix: "" }
    : {
        cause,
        prefix: written.slice(0, start),
        suffix: /[$@]/.test(end) ? "" : end,
      };
}

/** The start and the end around the placeholders and macro attributes that are left in a text, if any are. */
export function unfilledPattern(text: string): { prefix: string; suffix: string } | undefined {
  const start = text.search(/[$@]\{/);
  const end = text.lastIndexOf("}");
  return start < 0 || end < start ? undefined : { prefix: text.slice(0, start), suffix: text.slice(end + 1) };
}

/** An element and all below it, parents first. */
export function* descendants(element: WrittenElement): Generator<WrittenElement> {
  yield element;
  for (const child of element.children) yield* descendants(child);
}
