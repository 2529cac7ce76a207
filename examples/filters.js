/**
 * Expands `{{ name | upper }}` and `{{ name | or:fallback }}`. The fallback may hold placeholders of any syntax.
 * @returns {import("@propertyhelper/core").PlaceholderExpander}
 */
export default function filterExpander() {
  const placeholder = /\{\{\s*([\w.]+)\s*(?:\|\s*(upper|or:)(.*?))?\s*\}\}/dy;
  return {
    name: "filters",
    triggers: "{",
    readPlaceholder(text, pos, reader) {
      placeholder.lastIndex = pos.index;
      const match = placeholder.exec(text);
      if (!match) return undefined;
      pos.index = placeholder.lastIndex;
      const [, name, filter] = match;
      if (!filter) return name;
      if (filter === "upper")
        return { name, evaluate: ({ lookup }) => lookup(name)?.toString().toUpperCase() };
      const [start, end] = match.indices?.[3] ?? [0, 0];
      const fallback = reader.operand(text, start, end);
      return {
        name,
        operands: [fallback],
        evaluate: ({ lookup, expand }) => lookup(name) ?? expand(fallback),
      };
    },
  };
}
