import { PropertyError, type PropertyExpander } from "@propertyhelper/core";

const DOLLAR = 36;
const OPEN_BRACE = 123;
const UNCLOSED = '"${" has no closing "}"; write "$${" for the text itself.';

/** Ant's syntax: `${name}` up to the first `}`, and `$$` for a literal `$`. */
export function defaultExpander(): PropertyExpander {
  return {
    name: "default",
    triggers: "$",
    opener: "${",
    extent: { closer: "}" },
    parsePropertyName(text, pos) {
      const start = pos.index;
      const next = text.charCodeAt(start + 1);
      if (next === DOLLAR) pos.index++;
      // As in Ant, an opener at the very end of the text is literal.
      if (next !== OPEN_BRACE || start + 2 === text.length) return undefined;
      const end = text.indexOf("}", start + 2);
      if (end < 0) throw new PropertyError("SYNTAX", UNCLOSED);
      pos.index = end + 1;
      return text.slice(start + 2, end);
    },
  };
}

export default defaultExpander;
