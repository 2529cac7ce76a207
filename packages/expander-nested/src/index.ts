import type { ParsePosition, Part, PlaceholderExpander } from "@propertyhelper/core";

const DOLLAR = 36;
const OPEN_BRACE = 123;

/** Expands placeholders inside a name, as in `${host.${stage}}`. What it cannot close falls to the next expander. */
export function nestedExpander(): PlaceholderExpander {
  // The indexes from which a name was read to the end of the text without finding its `}`. Each enclosing name
  // would read all that again, which takes exponential time. A cursor stands for one text.
  let deadEnds: WeakMap<ParsePosition, Set<number>> | undefined;

  return {
    name: "nested",
    triggers: "$",
    opener: "${",
    extent: { closer: "}", balanced: true },
    nests: true,
    /** Reads from a `${` up to the `}` that no inner placeholder claims. */
    readPlaceholder(text, pos, reader) {
      const opener = pos.index;
      if (text.charCodeAt(opener) !== DOLLAR || text.charCodeAt(opener + 1) !== OPEN_BRACE) return undefined;
      const start = opener + 2;
      let close = text.indexOf("}", start);
      // If this name fails, the next expander ends it at its first `}`, and an enclosing name goes on from there.
      let resumption = start;
      const parts: Part[] = [];
      pos.index = start;
      while (!deadEnds?.get(pos)?.has(pos.index)) {
        const from = pos.index;
        if (close >= 0 && close < from) {
          close = text.indexOf("}", from);
          if (resumption === start) resumption = from;
        }
        const inner = close === from ? -1 : reader.nextTrigger(text, from);
        if (close >= 0 && (inner < 0 || close <= inner)) {
          pos.index = close + 1;
          if (from === start) return text.slice(start, close);
          if (close > from) parts.push(text.slice(from, close));
          return { name: parts };
        }
        if (inner < 0) break;
        pos.index = inner;
        if (inner > from) parts.push(text.slice(from, inner));
        parts.push(reader.readNext(text, pos) ?? text.charAt(pos.index++));
      }
      deadEnds ??= new WeakMap();
      const known = deadEnds.get(pos) ?? new Set<number>();
      deadEnds.set(pos, known.add(start).add(resumption === start ? pos.index : resumption));
      pos.index = opener;
      return undefined;
    },
  };
}

export default nestedExpander;
