import type {
  ParseNextProperty,
  Part,
  PlaceholderExpander,
  PlaceholderReader,
  PropertyExpander,
} from "@propertyhelper/core";
import { type NameBuilder, nameReader } from "./name-reader.js";

/** Builds the name at once, from the values of the placeholders in it. */
const AS_TEXT: NameBuilder<string, ParseNextProperty> = {
  start: () => "",
  addText: (name, text) => name + text,
  addInner: (name, text, pos, parser) =>
    name + (parser.parseNextProperty(text, pos, name) ?? text.charAt(pos.index++)),
};

/** Leaves the placeholders in the name for later. */
const AS_PARTS: NameBuilder<Part[], PlaceholderReader> = {
  start: () => [],
  addText(parts, text) {
    parts.push(text);
    return parts;
  },
  addInner(parts, text, pos, reader) {
    parts.push(reader.readNext(text, pos) ?? text.charAt(pos.index++));
    return parts;
  },
};

/** Expands placeholders inside a name, as in `${host.${stage}}`. What it cannot close falls to the next expander. */
export function nestedExpander(): PropertyExpander {
  const parsePropertyName = nameReader(AS_TEXT);
  const readParts = nameReader(AS_PARTS);
  const expander: PropertyExpander & PlaceholderExpander = {
    name: "nested",
    triggers: "$",
    opener: "${",
    extent: { closer: "}", balanced: true },
    nests: true,
    parsePropertyName,
    readPlaceholder(text, pos, reader) {
      // A copy with a parsePropertyName of its own must not be passed by.
      const parts = this.parsePropertyName === parsePropertyName ? readParts(text, pos, reader) : undefined;
      return parts && (parts.every((part) => typeof part === "string") ? parts.join("") : { name: parts });
    },
  };
  return expander;
}

export default nestedExpander;
