import type { Limits } from "@propertyhelper/core";
import { type Entry, parseDocuments } from "@propertyhelper/property-files";
import type { Shape } from "@propertyhelper/resolve";
import { scalarText } from "./scalars.js";

/** A scalar of a Compose file, unfilled and with its place. */
export interface Scalar extends Entry {
  file: string;
}

/** A scalar, a map, or a list as a map of its indexes. */
export type Node = Scalar | Map<string | number, Node>;

/** One YAML document of a Compose file, with its anchors followed and without what is tagged `!reset`. */
export interface ComposeDocument {
  root: Node;
  /** Tells whether `!reset` or `!override` removes what stood at this path before. */
  replaces(...path: Shape["path"]): boolean;
}

/** Parses a Compose file. */
export async function parseComposeFile(
  file: string,
  text: string,
  limits: Limits,
): Promise<ComposeDocument[]> {
  const tags = new Map<string, string>();
  const keyOf = (document: number, path: Shape["path"]): string => [document, ...path].join("\0");
  const documents = await parseDocuments(text, {
    format: "yaml",
    limits,
    shapes: true,
    places: true,
    yaml: {
      scalar: scalarText,
      uniqueKeys: true,
      onTag: (tag, path, document) => void tags.set(keyOf(document, path), tag),
    },
  });
  return documents.map(({ entries }, document) => {
    const tagAt = (path: Shape["path"]): string | undefined => tags.get(keyOf(document, path));
    const root: Node = new Map();
    for (const entry of entries) {
      const { path, type } = entry.shape as Shape;
      const resetAt = tags.size
        ? path.findIndex((_, index) => tagAt(path.slice(0, index + 1)) === "!reset")
        : -1;
      // A service that only resets something is still written here.
      const parent = mapAt(root, path.slice(0, resetAt < 0 ? -1 : resetAt));
      const isEmpty = type === "list" || type === "map";
      if (resetAt < 0) parent.set(path.at(-1) as string | number, isEmpty ? new Map() : { ...entry, file });
    }
    return { root, replaces: (...path) => ["!reset", "!override"].includes(tagAt(path) ?? "") };
  });
}

/** The map or the list at a path, which is made if need be. */
function mapAt(root: Map<string | number, Node>, path: Shape["path"]): typeof root {
  let map = root;
  for (const key of path) {
    if (!map.has(key)) map.set(key, new Map());
    map = map.get(key) as typeof root;
  }
  return map;
}

/** The members of a map or a list. Anything else has none. */
export const membersOf = (node: Node | undefined): ReadonlyMap<string | number, Node> =>
  node instanceof Map ? node : new Map();

/** The items of a list. Compose takes a single value for a list of one. */
export function itemsOf(node: Node | undefined): Node[] {
  if (node instanceof Map) return [...node.values()];
  return scalarOf(node) ? [node as Node] : [];
}

/** A node if it is a scalar other than `null`. With `key`, a map stands for that member, as in a long form. */
export function scalarOf(node: Node | undefined, key?: string): Scalar | undefined {
  if (node instanceof Map) return key === undefined ? undefined : scalarOf(node.get(key));
  return node?.shape?.type === "null" ? undefined : node;
}

/** The variables that a document hands to a build, a secret or a config by their names alone. */
export function namesPassedOn({ root }: ComposeDocument): string[] {
  const under = (key: string): Node[] => itemsOf(membersOf(root).get(key));
  const args = under("services").flatMap((it) => [
    ...membersOf(membersOf(membersOf(it).get("build")).get("args")),
  ]);
  return [
    ...args.flatMap(([key, value]) =>
      typeof key === "number" ? (scalarOf(value)?.value ?? []) : scalarOf(value) ? [] : key,
    ),
    ...[...under("secrets"), ...under("configs")].flatMap((it) => scalarOf(it, "environment")?.value ?? []),
  ];
}
