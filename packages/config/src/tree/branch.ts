import type { Shape } from "@propertyhelper/resolve";

type Path = Shape["path"];

export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** A list or a map. */
export class Branch {
  readonly children = new Map<string, Tree>();
  /** What a file has made it. Without that, its keys decide. */
  kind: "list" | "map" | undefined;

  constructor(kind?: "list" | "map") {
    this.kind = kind;
  }

  /** Its items, if it is a list. */
  get items(): Tree[] | undefined {
    const { children, kind } = this;
    if (kind === "map" || !(kind || children.size)) return undefined;
    const items = Array.from(children, (_, index) => children.get(String(index)));
    return items.every((item) => item !== undefined) ? items : undefined;
  }

  /**
   * Puts a value at a path, which is exact if it is from a file. Where a value stands in the way, as `a` does for `a.b`,
   * the two keys are joined, so that nothing is lost.
   */
  put(path: Path, value: Tree, isExact: boolean): void {
    let branch: Branch = this;
    let key = "";
    for (const [index, step] of path.entries()) {
      if (isExact && !key) branch.kind ??= typeof step === "number" ? "list" : "map";
      key += step;
      if (index === path.length - 1) break;
      const child = branch.children.get(key) ?? new Branch();
      if (typeof child === "string") key += ".";
      else {
        branch.children.set(key, child);
        [branch, key] = [child, ""];
      }
    }
    const displaced = branch.children.get(key);
    branch.children.set(key, value);
    if (displaced instanceof Branch)
      for (const [inner, child] of displaced.children) branch.put([key, inner], child, false);
  }
}

/** A branch or a leaf. A leaf is the JSON of a scalar, but a number keeps the spelling of its file. */
export type Tree = Branch | string;

const isNumber = (leaf: string): boolean => /^[-+.\d]/.test(leaf);

/** YAML has more ways to write a number, such as 0x1F and .5. Its readers disagree on 0400, so that stays text. */
function leafToJson(leaf: string): string {
  if (!isNumber(leaf) || JSON_NUMBER.test(leaf)) return leaf;
  const number = Number(leaf);
  return JSON.stringify(Number.isFinite(number) && !/^[-+]?0\d/.test(leaf) ? number : leaf);
}

/** A tree as `JSON.stringify` would lay it out. */
export function toJson(tree: Tree, indent = ""): string {
  if (typeof tree === "string") return leafToJson(tree);
  const { items, children } = tree;
  const inner = `${indent}  `;
  const lines = items
    ? items.map((item) => inner + toJson(item, inner))
    : Array.from(children, ([key, child]) => `${inner}${JSON.stringify(key)}: ${toJson(child, inner)}`);
  const [open, close] = items ? "[]" : "{}";
  return lines.length ? `${open}\n${lines.join(",\n")}\n${indent}${close}` : `${open}${close}`;
}

/** A tree as arrays, `Map`s and scalars. */
export function toData(tree: Tree): unknown {
  if (typeof tree === "string")
    return isNumber(tree) ? Object.assign(new Number(tree), { toString: () => tree }) : JSON.parse(tree);
  return (
    tree.items?.map(toData) ?? new Map(Array.from(tree.children, ([key, child]) => [key, toData(child)]))
  );
}
