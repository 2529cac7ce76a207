import { basename } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import type { Node, ParseError } from "jsonc-parser";
import type { ConfigFile } from "./config-file.js";

/** Parses a config in JSON, or the one inside a `package.json`. */
export async function parseJsonConfig(text: string, path: string): Promise<ConfigFile> {
  const { parseTree, printParseErrorCode } = await import("jsonc-parser");
  const source = new SourceText(text);
  const at = (offset = 0): ErrorDetails => ({ file: path, ...source.positionAt(offset) });
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) {
    throw new PropertyError(
      "CONFIG",
      `The config is not valid JSON (${printParseErrorCode(errors[0]?.error ?? 4)}); correct it here.`,
      at(errors[0]?.offset),
    );
  }

  // The library's own search goes through all of an object's members for each one.
  const indexes = new Map<Node, Map<unknown, Node | undefined>>();
  function childOf(node: Node | undefined, key: string | number): Node | undefined {
    if (node?.type !== "object") return node?.children?.[key as number];
    const index =
      indexes.get(node) ??
      new Map(node.children?.map(({ children = [] }) => [children[0]?.value, children[1]]));
    indexes.set(node, index);
    return index.get(key);
  }

  const root = basename(path) === "package.json" ? childOf(tree, "propertyhelper") : tree;
  for (const member of childOf(root, "properties")?.children ?? []) keepSpelling(member.children?.[1], text);
  return {
    content: root && plainValue(root),
    placeOf(keys) {
      const node = keys.reduce(childOf, root);
      return at((node?.parent?.type === "property" ? node.parent : node)?.offset);
    },
  };
}

/** The library's own objects have no prototype, which delegates would not expect of their options. */
function plainValue({ type, value, children = [] }: Node): unknown {
  if (type === "array") return children.map(plainValue);
  if (type !== "object") return value;
  return Object.fromEntries(children.map((member) => (member.children ?? []).map(plainValue)));
}

/** A number that would not print as it is written, such as the version 1.10, becomes text. */
function keepSpelling(node: Node | undefined, text: string): void {
  if (node?.type !== "number") return;
  const spelling = text.slice(node.offset, node.offset + node.length);
  if (spelling !== String(node.value)) Object.assign(node, { value: spelling });
}
