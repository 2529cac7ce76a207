import type { ParseNextProperty, ParsePosition, PropertyExpander } from "@propertyhelper/core";

/** Expands references inside a name, as in `${host.${stage}}`. What it cannot close falls to the next expander. */
export function nestedExpander(): PropertyExpander {
  // Each enclosing name would try an unclosed one again, which takes exponential time. A cursor stands for one text.
  let unclosed: WeakMap<ParsePosition, Set<number>> | undefined;

  return {
    name: "nested",
    triggers: "$",
    parsePropertyName(text, pos, parser) {
      const start = pos.index;
      if (text[start] !== "$" || text[start + 1] !== "{" || unclosed?.get(pos)?.has(start)) return undefined;
      pos.index += 2;
      const name = readName(text, pos, parser);
      if (name === undefined) {
        pos.index = start;
        unclosed ??= new WeakMap();
        unclosed.set(pos, (unclosed.get(pos) ?? new Set<number>()).add(start));
      }
      return name;
    },
  };
}

/** Reads up to the `}` that no inner reference claims. */
function readName(text: string, pos: ParsePosition, parser: ParseNextProperty): string | undefined {
  let name = "";
  let close = text.indexOf("}", pos.index);
  for (;;) {
    const from = pos.index;
    if (close >= 0 && close < from) close = text.indexOf("}", from);
    const inner = close === from ? -1 : parser.nextTrigger(text, from);
    if (inner < 0 || (close >= 0 && close <= inner)) {
      pos.index = close + 1;
      return close < 0 ? undefined : name + text.slice(from, close);
    }
    name += text.slice(from, inner);
    pos.index = inner;
    name += parser.parseNextProperty(text, pos, name) ?? text.charAt(pos.index++);
  }
}

export default nestedExpander;
