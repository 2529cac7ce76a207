import { basename } from "node:path";
import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { SourceText } from "@propertyhelper/property-files";
import type { ConfigFile, KeyPath } from "./config-file.js";
import { type JsonNode, parseJsonTree } from "./json-tree.js";

/** Parses a config in JSON, or the one inside a `package.json`. */
export function parseJsonConfig(text: string, path: string): ConfigFile {
  const source = new SourceText(text);
  const at = (offset = 0): ErrorDetails => ({ file: path, ...source.positionAt(offset) });
  const tree = parseJsonTree(
    text,
    (expected, offset) =>
      new PropertyError(
        "CONFIG",
        `The config is not valid JSON (expected ${expected}); correct it here.`,
        at(offset),
      ),
  );

  const root = basename(path) === "package.json" ? tree.children?.get("propertyhelper") : tree;
  const nodeAt = (keys: KeyPath): JsonNode | undefined =>
    keys.reduce((node, key) => node?.children?.get(key), root);
  keepSpellings(nodeAt(["properties"]));
  return { content: root?.value, placeOf: (keys) => at(nodeAt(keys)?.offset) };
}

/** A number that would not print as it is written, such as the version 1.10, becomes text. */
function keepSpellings(properties: JsonNode | undefined): void {
  for (const [name, { value, spelling }] of properties?.children ?? []) {
    if (typeof value === "number" && spelling !== String(value))
      Object.assign(properties?.value as object, { [name]: spelling });
  }
}
