/** A value of a JSON text, and where it stands. */
export interface JsonNode {
  value: unknown;
  /** Where it starts, or for a member of an object, where its key does. */
  offset: number;
  /** A single value as it is written. */
  spelling?: string;
  /** The items of a list by their indexes, or the members of an object by their keys. */
  children?: Map<string | number, JsonNode>;
}

const BLANK = /[ \t\r\n]+|\/\/[^\r\n]*|\/\*.*?\*\//sy;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;
const WORD = /[\w.+-]+/y;
const MAX_DEPTH = 1000;

/**
 * Parses JSON that may have comments and trailing commas. `JSON.parse` takes neither, and tells no places.
 * `failure` makes the error for a text that lacks what is `expected` at `offset`.
 */
export function parseJsonTree(text: string, failure: (expected: string, offset: number) => Error): JsonNode {
  let index = 0;

  function match(pattern: RegExp): string | undefined {
    pattern.lastIndex = index;
    const found = pattern.exec(text)?.[0];
    index += found?.length ?? 0;
    return found;
  }

  /** Passes over white space and comments, and gives the offset after them. */
  function skipBlanks(): number {
    while (match(BLANK));
    return index;
  }

  function take(mark: string): boolean {
    const isThere = text[skipBlanks()] === mark;
    if (isThere) index++;
    return isThere;
  }

  function readSingle(spelling: string | undefined, offset: number, expected: string): JsonNode {
    try {
      return { value: JSON.parse(spelling ?? ""), offset, spelling };
    } catch {
      const isString = text[offset] === '"';
      throw failure(
        isString ? "a string that ends on its line, with each backslash doubled" : expected,
        offset,
      );
    }
  }

  function readMember(depth: number): [string, JsonNode] {
    const offset = skipBlanks();
    const key = readSingle(match(STRING), offset, "a key in double quotes").value as string;
    if (!take(":")) throw failure("a colon", index);
    return [key, { ...readValue(depth), offset }];
  }

  function readChildren(closer: "]" | "}", depth: number): Map<string | number, JsonNode> {
    if (depth > MAX_DEPTH) throw failure(`at most ${MAX_DEPTH} levels`, index);
    const children = new Map<string | number, JsonNode>();
    while (!take(closer)) {
      const [key, node] = closer === "}" ? readMember(depth) : [children.size, readValue(depth)];
      children.set(key, node);
      if (!take(",") && text[index] !== closer) throw failure(`a comma or "${closer}"`, index);
    }
    return children;
  }

  function readValue(depth: number): JsonNode {
    const offset = skipBlanks();
    const closer = take("[") ? "]" : take("{") ? "}" : undefined;
    if (!closer) return readSingle(match(STRING) ?? match(WORD), offset, "a value");
    const children = readChildren(closer, depth + 1);
    const entries = Array.from(children, ([key, { value }]) => [key, value]);
    return {
      value: closer === "}" ? Object.fromEntries(entries) : entries.map(([, value]) => value),
      offset,
      children,
    };
  }

  const root = readValue(0);
  if (skipBlanks() < text.length) throw failure("the end of the file", index);
  return root;
}
