import type { ParseNextProperty, ParsePosition, PropertyExpander } from "@propertyhelper/core";

/** Expands references inside a name, as in `${host.${stage}}`. What it cannot close falls to the next expander. */
export function nestedExpander(): PropertyExpander {
  // The indexes from which a name was read to the end of the text without finding its `}`. Each enclosing name
  // would read all that again, which takes exponential time. A cursor stands for one text.
  let deadEnds: WeakMap<ParsePosition, Set<number>> | undefined;

  /** Reads up to the `}` that no inner reference claims. */
  function readName(text: string, pos: ParsePosition, parser: ParseNextProperty): string | undefined {
    const start = pos.index;
    let close = text.indexOf("}", start);
    // If this name fails, the next expander ends it at its first `}`, and an enclosing name goes on from there.
    let resumption = start;
    let name = "";
    while (!deadEnds?.get(pos)?.has(pos.index)) {
      const from = pos.index;
      if (close >= 0 && close < from) {
        close = text.indexOf("}", from);
        if (resumption === start) resumption = from;
      }
      const inner = close === from ? -1 : parser.nextTrigger(text, from);
      if (close >= 0 && (inner < 0 || close <= inner)) {
        pos.index = close + 1;
        return name + text.slice(from, close);
      }
      if (inner < 0) break;
      name += text.slice(from, inner);
      pos.index = inner;
      name += parser.parseNextProperty(text, pos, name) ?? text.charAt(pos.index++);
    }
    deadEnds ??= new WeakMap();
    deadEnds.set(
      pos,
      (deadEnds.get(pos) ?? new Set<number>()).add(start).add(resumption === start ? pos.index : resumption),
    );
    return undefined;
  }

  return {
    name: "nested",
    triggers: "$",
    parsePropertyName(text, pos, parser) {
      const start = pos.index;
      if (text[start] !== "$" || text[start + 1] !== "{") return undefined;
      pos.index += 2;
      const name = readName(text, pos, parser);
      if (name === undefined) pos.index = start;
      return name;
    },
  };
}

export default nestedExpander;
