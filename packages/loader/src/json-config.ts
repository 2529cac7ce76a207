import { basename } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import type { JSONPath, Node } from "jsonc-parser";
import type { ConfigFile, KeyPath } from "./config-file.js";

const OPTIONS = { allowTrailingComma: true };
const MAX_DEPTH = 1000;

/** Words for those of the parser's problems whose names would not tell a user what to change. */
const ADVICE: Record<string, string> = {
  InvalidSymbol: "a key or a text needs double quotes",
  InvalidEscapeCharacter: "a backslash must be doubled",
  InvalidUnicode: "a backslash must be doubled",
  UnexpectedEndOfString: "a text must end on its line",
};

/** Parses a config in JSON, or the one inside a `package.json`. It may have comments and trailing commas. */
export async function parseJsonConfig(text: string, path: string): Promise<ConfigFile> {
  const { parseTree, printParseErrorCode, visit } = await import("jsonc-parser");
  const source = new SourceText(text);
  const at = (offset = 0): ErrorDetails => ({ file: path, ...source.positionAt(offset) });

  function refuse(problem: string, offset: number): never {
    const words = ADVICE[problem] ?? problem.replace(/\B[A-Z]/g, " $&").toLowerCase();
    throw new PropertyError(
      "CONFIG",
      `The config is not valid JSON (${words}); correct it here.`,
      at(offset),
    );
  }
  function enter(
    offset: number,
    _length: number,
    _line: number,
    _column: number,
    keys: () => JSONPath,
  ): void {
    if (keys().length >= MAX_DEPTH) refuse(`more than ${MAX_DEPTH} levels`, offset);
  }
  // `parseTree` would read on after a problem, and to any depth.
  visit(
    text,
    {
      onError: (code, offset) => refuse(printParseErrorCode(code), offset),
      onObjectBegin: enter,
      onArrayBegin: enter,
    },
    OPTIONS,
  );

  const tree = parseTree(text, [], OPTIONS);
  const root = basename(path) === "package.json" ? childrenOf(tree).get("propertyhelper") : tree;
  const properties = childrenOf(root).get("properties");

  // The parser's own `getNodeValue` makes objects without a prototype, which a delegate does not expect as its options.
  function contentOf(node: Node): unknown {
    const entries = Array.from(childrenOf(node), ([key, child]) => [key, contentOf(child)]);
    if (node.type === "object") return Object.fromEntries(entries);
    if (node.type === "array") return entries.map(([, item]) => item);
    if (node.type !== "number" || !properties || node.parent?.parent !== properties) return node.value;
    // A property that would not print as it is written, such as the version 1.10, becomes text.
    const spelling = text.slice(node.offset, node.offset + node.length);
    return spelling === String(node.value) ? node.value : spelling;
  }

  function placeOf(keys: KeyPath): ErrorDetails {
    const node = keys.reduce((parent, key) => childrenOf(parent).get(key), root);
    return at(node?.parent?.type === "property" ? node.parent.offset : node?.offset);
  }
  return { content: root && contentOf(root), placeOf };
}

/** `placeOf` is asked for each property, so an object's members are gathered only once. */
const gathered = new WeakMap<Node, Map<string | number, Node>>();

/** The items of a list by their indexes, or an object's values by their keys. Of a repeated key, the last counts. */
function childrenOf(node: Node | undefined): Map<string | number, Node> {
  if (!node?.children) return new Map();
  const children = gathered.get(node) ?? new Map(node.children.map(keyAndValue));
  gathered.set(node, children);
  return children;
}

function keyAndValue(child: Node, index: number): [string | number, Node] {
  const [key, value] = child.type === "property" ? (child.children ?? []) : [];
  return [key?.value ?? index, value ?? child];
}
