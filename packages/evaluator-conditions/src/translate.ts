import { type CharacterSet, complement, intersection, setOf, union, withBothCases } from "./character-set.js";

/** How an engine writes what the two differ in. Without a spelling, a pattern that needs it is refused. */
export interface Engine {
  character(codePoint: number): string;
  assertions: Partial<
    Record<"start" | "end" | "endBeforeNewline" | "lineStart" | "lineEnd" | "b" | "B", string>
  >;
  /** It has look-around and back-references. */
  backtracks: boolean;
}

const NAMED_SETS = new Map(
  Object.entries({
    d: "0-9",
    w: "a-zA-Z0-9_",
    s: " \t-\r",
    h: " \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000",
    v: "\n-\r\x85\u2028\u2029",
    Lower: "a-z",
    Upper: "A-Z",
    ASCII: "\0-\x7f",
    Alpha: "a-zA-Z",
    Digit: "0-9",
    Alnum: "a-zA-Z0-9",
    Punct: "!-/:-@[-`{-~",
    Graph: "!-~",
    Print: " -~",
    Blank: " \t",
    Cntrl: "\0-\x1f\x7f",
    XDigit: "0-9a-fA-F",
    Space: " \t-\r",
  }),
);

const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const ANCHORS = { A: "start", z: "end", Z: "endBeforeNewline", b: "b", B: "B" } as const;
const MOST_DEPTH = 200;

/** To compile a longer pattern can take seconds. */
const LONGEST = 4096;

/**
 * Rewrites a Java pattern so that another engine gives it the same meaning, or throws. As in Ant, only `\n` ends a line.
 * `flags` has `i`, `m` and `s`.
 */
export function translate(pattern: string, flags: string, engine: Engine): string {
  let index = 0;

  function refuse(): never {
    throw new SyntaxError(`The pattern cannot be translated at index ${index}.`);
  }

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = index;
    const match = token.exec(pattern);
    if (match) index = token.lastIndex;
    return match;
  }

  const single = (code: number): CharacterSet => ({ ranges: [[code, code]], categories: [] });
  const folded = (set: CharacterSet, flags: string): CharacterSet =>
    flags.includes("i") ? withBothCases(set) : set;

  function write({ ranges, categories }: CharacterSet): string {
    const spelled = ranges.map(
      ([low, high]) => engine.character(low) + (high > low ? `-${engine.character(high)}` : ""),
    );
    return ranges.length + categories.length
      ? `[${[...spelled, ...categories].join("")}]`
      : `[^${engine.character(0)}-${engine.character(0x10ffff)}]`;
  }

  /** One character, as it is or escaped. */
  function character(): number {
    const hex = take(/\\(?:x\{([\da-fA-F]{1,5})\}|x([\da-fA-F]{2})|u(?![dD][89a-fA-F])([\da-fA-F]{4}))/y);
    if (hex) return Number.parseInt(hex[1] ?? hex[2] ?? hex[3] ?? "", 16);
    const octal = take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return Number.parseInt(octal[1] ?? "", 8);
    const [, letter, escaped, plain] = take(/\\([tnfrae])|\\([^a-zA-Z\d])|([^\\])/suy) ?? refuse();
    return letter ? (CONTROLS[letter] as number) : ((escaped ?? plain)?.codePointAt(0) as number);
  }

  /** `\d`, `\p{Alpha}` and the like. */
  function namedSet(flags: string): CharacterSet | undefined {
    const [whole, letter, name = letter?.toLowerCase() ?? ""] =
      take(/\\(?:([dwshvDWSHV])|[pP]\{(\w+)\})/y) ?? [];
    if (!whole) return undefined;
    if (!letter && /^[LMNPSZ][a-z]?$/.test(name) && !flags.includes("i"))
      return { ranges: [], categories: [whole] };
    const set = folded(
      setOf((letter || name.length > 1 ? NAMED_SETS.get(name) : undefined) ?? refuse()),
      flags,
    );
    return /^\\[A-Z]/.test(whole) ? complement(set) : set;
  }

  /** What stands between `[` and `]`. */
  function bracket(flags: string, depth: number): CharacterSet {
    if (depth > MOST_DEPTH) refuse();
    const isNegated = take(/\^/y) !== null;
    const factors: CharacterSet[][] = [[]];
    for (let isFirst = true; isFirst || !take(/\]/y); isFirst = false) {
      const terms = factors.at(-1) as CharacterSet[];
      if (take(/&&/y)) factors.push(terms.length && !/[&\]]/.test(pattern.charAt(index)) ? [] : refuse());
      else terms.push(take(/\[/y) ? bracket(flags, depth + 1) : (namedSet(flags) ?? folded(range(), flags)));
    }
    const set = intersection(factors.map(union)) ?? refuse();
    return isNegated ? (complement(set) ?? refuse()) : set;
  }

  function range(): CharacterSet {
    const low = character();
    const high = take(/-(?![[\]])/y) ? character() : low;
    return high < low ? refuse() : { ranges: [[low, high]], categories: [] };
  }

  function group(outerFlags: string, depth: number): string {
    const opener = take(/\?(?:[:=!]|<[=!]|<[a-zA-Z][a-zA-Z\d]*>)/y)?.[0] ?? "";
    const [whole, on = "", off = ""] = take(/\?([imsd]*)(?:-([ims]*))?:/y) ?? [];
    if (/[=!]/.test(opener) && !engine.backtracks) refuse();
    const inside = alternatives(changed(outerFlags, on, off), depth + 1);
    return take(/\)/y) ? `(${whole ? "?:" : opener.endsWith(">") ? "" : opener}${inside})` : refuse();
  }

  function atom(flags: string, depth: number): string {
    const assertion = (name: keyof Engine["assertions"]): string => engine.assertions[name] ?? refuse();
    const [mark] = take(/[([.^$]|\\[AzZbB](?!\{)|\\[1-9](?!\d)/y) ?? [];
    if (mark === "(") return group(flags, depth);
    if (mark === "[") return write(bracket(flags, depth));
    if (mark === ".") return write(complement(setOf(flags.includes("s") ? "" : "\n")) as CharacterSet);
    if (mark === "^") return assertion(flags.includes("m") ? "lineStart" : "start");
    if (mark === "$") return assertion(flags.includes("m") ? "lineEnd" : "endBeforeNewline");
    if (mark && /\d/.test(mark)) {
      // Where a group has not matched, Java's back-reference fails and JavaScript's matches.
      const isSafe =
        engine.backtracks &&
        !flags.includes("i") &&
        !/\||\)[?*{]/.test(pattern) &&
        pattern.lastIndexOf(")") < index;
      return isSafe ? mark : refuse();
    }
    if (mark) return assertion(ANCHORS[mark[1] as keyof typeof ANCHORS]);
    return /[*+?{]/.test(pattern.charAt(index))
      ? refuse()
      : write(namedSet(flags) ?? folded(single(character()), flags));
  }

  function alternatives(outerFlags: string, depth: number): string {
    if (depth > MOST_DEPTH) refuse();
    let flags = outerFlags;
    let output = "";
    while (index < pattern.length && pattern[index] !== ")") {
      const switches = take(/\(\?([imsd]*)(?:-([ims]*))?\)/y);
      const quoted = switches ? null : take(/\\Q(.+?)(?:\\E|$)/sy);
      if (switches) flags = changed(flags, switches[1], switches[2]);
      else if (quoted)
        output +=
          Array.from(quoted[1] ?? "", (it) => write(folded(single(it.codePointAt(0) as number), flags))).join(
            "",
          ) + quantifier();
      else output += take(/\|/y) ? "|" : atom(flags, depth) + quantifier();
    }
    return output;
  }

  const quantifier = (): string => take(/(?:[*+?]|\{\d+(?:,\d*)?\})\??/y)?.[0] ?? "";

  if (pattern.length > LONGEST) refuse();
  const source = alternatives(flags, 0);
  return index < pattern.length ? refuse() : source;
}

const changed = (flags: string, on = "", off = ""): string =>
  [...flags, ...on].filter((flag) => !off.includes(flag)).join("");
