/** Expands `#name`, where a name is letters, digits and inner dots. `##` gives `#`. */
export default function hashExpander() {
  const reference = /#([a-z]\w*(?:\.\w+)*)/iy;
  return {
    name: "hash",
    triggers: "#",
    parsePropertyName(text, pos) {
      if (text.startsWith("##", pos.index)) {
        // Moving on without a name drops the first #, and makes the second literal.
        pos.index++;
        return undefined;
      }
      reference.lastIndex = pos.index;
      const match = reference.exec(text);
      if (match) pos.index = reference.lastIndex;
      return match?.[1];
    },
  };
}
