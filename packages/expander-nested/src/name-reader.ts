import type { ParseNextProperty, ParsePosition } from "@propertyhelper/core";

const DOLLAR = 36;
const OPEN_BRACE = 123;

/** Collects a name from its text and its inner placeholders. */
export interface NameBuilder<Name, Parser> {
  start(): Name;
  addText(name: Name, text: string): Name;
  /** Adds what stands at `pos`, and moves past it. */
  addInner(name: Name, text: string, pos: ParsePosition, parser: Parser): Name;
}

/** Gives the function that reads from a `${` up to the `}` that no inner placeholder claims. */
export function nameReader<Name, Parser extends ParseNextProperty>(
  builder: NameBuilder<Name, Parser>,
): (text: string, pos: ParsePosition, parser: Parser) => Name | undefined {
  // The indexes from which a name was read to the end of the text without finding its `}`. Each enclosing name
  // would read all that again, which takes exponential time. A cursor stands for one text.
  let deadEnds: WeakMap<ParsePosition, Set<number>> | undefined;

  return (text, pos, parser) => {
    const opener = pos.index;
    if (text.charCodeAt(opener) !== DOLLAR || text.charCodeAt(opener + 1) !== OPEN_BRACE) return undefined;
    const start = opener + 2;
    let close = text.indexOf("}", start);
    // If this name fails, the next expander ends it at its first `}`, and an enclosing name goes on from there.
    let resumption = start;
    let name = builder.start();
    pos.index = start;
    while (!deadEnds?.get(pos)?.has(pos.index)) {
      const from = pos.index;
      if (close >= 0 && close < from) {
        close = text.indexOf("}", from);
        if (resumption === start) resumption = from;
      }
      const inner = close === from ? -1 : parser.nextTrigger(text, from);
      if (close >= 0 && (inner < 0 || close <= inner)) {
        pos.index = close + 1;
        return close > from ? builder.addText(name, text.slice(from, close)) : name;
      }
      if (inner < 0) break;
      pos.index = inner;
      if (inner > from) name = builder.addText(name, text.slice(from, inner));
      name = builder.addInner(name, text, pos, parser);
    }
    deadEnds ??= new WeakMap();
    const known = deadEnds.get(pos) ?? new Set<number>();
    deadEnds.set(pos, known.add(start).add(resumption === start ? pos.index : resumption));
    pos.index = opener;
    return undefined;
  };
}
