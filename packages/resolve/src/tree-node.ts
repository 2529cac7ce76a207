import type { Key } from "./key-scope.js";

/** A value in a tree. Its name is its dotted path. */
export interface TreeNode extends Key {
  raw: unknown;
  children?: Map<string, TreeNode>;
  /** The same, for an async call that comes back to them often. */
  childList?: TreeNode[];
  longestKey?: number;
}

/** Where a path leads. With `rest`, it has met a string, which may stand for something that has that path. */
export interface Found {
  node: TreeNode;
  rest?: string;
}

/** Whether a value is an array or a plain object. Anything else, such as a date, is a leaf. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Makes nodes on demand. An object that stands in several places, as a YAML alias does, is one node. */
export function treeOf(tree: unknown): {
  root: TreeNode;
  childrenOf(node: TreeNode): Map<string, TreeNode>;
  find(path: string): Found | undefined;
} {
  const root: TreeNode = { name: "(root)", isNameless: true, raw: tree };
  const containers = new Map<unknown, TreeNode>([[tree, root]]);

  function childrenOf(node: TreeNode): Map<string, TreeNode> {
    if (node.children) return node.children;
    node.children = new Map();
    const { raw } = node;
    const entries = !isContainer(raw) ? [] : Object.entries(Array.isArray(raw) ? [...raw] : raw);
    for (const [key, value] of entries) {
      const isShared = isContainer(value);
      const child = (isShared && containers.get(value)) || {
        name: node === root ? key : `${node.name}.${key}`,
        raw: value,
      };
      if (isShared) containers.set(value, child);
      node.children.set(key, child);
      node.longestKey = Math.max(node.longestKey ?? 0, key.length);
    }
    return node.children;
  }

  /** A key may hold dots itself, so each dot is tried as the end of one. */
  function find(path: string): Found | undefined {
    const queue: [TreeNode, number][] = [[root, 0]];
    for (const [node, from] of queue) {
      const children = childrenOf(node);
      const whole = children.get(path.slice(from));
      if (whole) return { node: whole };
      const last = from + (node.longestKey ?? -1);
      for (let dot = path.indexOf(".", from); dot >= 0 && dot <= last; dot = path.indexOf(".", dot + 1)) {
        const child = children.get(path.slice(from, dot));
        if (child && !queue.some(([seen, at]) => seen === child && at === dot + 1))
          queue.push([child, dot + 1]);
      }
    }
    const [node, from] = queue.findLast(([it]) => it !== root && typeof it.raw === "string") ?? [];
    return node && { node, rest: path.slice(from) };
  }

  return { root, childrenOf, find };
}

/** What a finished value has at a dotted path. */
export function memberOf(value: unknown, path: string): unknown {
  const found = treeOf(value).find(path);
  return found?.rest === undefined ? found?.node.raw : undefined;
}
