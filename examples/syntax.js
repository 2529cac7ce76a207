/**
 * Expands `#name`, where a name is letters, digits and inner dots. `##` gives `#`.
 * @returns {import("@propertyhelper/core").PropertyExpander}
 */
export default function hashExpander() {
  const placeholder = /#([a-z]\w*(?:\.\w+)*)/iy;
  return {
    name: "hash",
    triggers: "#",
    parsePropertyName(text, pos) {
      if (text.startsWith("##", pos.index)) {
        // Moving on without a name drops the first #, and makes the second literal.
        pos.index++;
        return undefined;
      }
      placeholder.lastIndex = pos.index;
      const match = placeholder.exec(text);
      if (match) pos.index = placeholder.lastIndex;
      return match?.[1];
    },
  };
}
