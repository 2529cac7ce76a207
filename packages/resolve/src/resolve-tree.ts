import { type AsyncOptions, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { UnsetOption } from "./property-set.js";
import { Resolver } from "./resolver.js";
import { isContainer, type TreeNode, treeOf } from "./tree-node.js";

/**
 * A copy of a parsed JSON or YAML value with every string expanded. References see the tree by dotted paths,
 * the helper's own properties win, and a string that is one reference takes the type of its value.
 */
export function resolveTree(helper: PropertyHelper, tree: unknown, options: UnsetOption = {}): unknown {
  return prepare(helper, tree, options)();
}

/** As `resolveTree`, waiting for async evaluators. Independent lookups run at the same time. */
export async function resolveTreeAsync(
  helper: PropertyHelper,
  tree: unknown,
  options: UnsetOption & AsyncOptions = {},
): Promise<unknown> {
  return helper.settle(prepare(helper, tree, options), options);
}

function prepare(helper: PropertyHelper, tree: unknown, { onUnset }: UnsetOption): () => unknown {
  const { root, childrenOf, find } = treeOf(tree);
  /** The size of each copy when written out. A copy costs nothing to refer to twice, but doubles that size. */
  const sizes = new Map<unknown, number>();
  const sizeOf = (value: unknown): number =>
    typeof value === "string" ? value.length : (sizes.get(value) ?? 1);
  /** For a string, a reference in it whose value has no sensible text. */
  const textless = new Map<TreeNode | undefined, string>();

  const resolver: Resolver<TreeNode> = new Resolver(helper, {
    lookup(name, isReference, ask, current) {
      const own = ask(name);
      const node = own === undefined ? find(name) : undefined;
      if (!node || (node === current && !isReference)) return own;
      const value = resolver.valueOf(node) ?? undefined;
      if (isReference && isContainer(value) && (!Array.isArray(value) || value.some(isContainer))) {
        textless.set(current, name);
      }
      return value;
    },
    compute(node, view) {
      if (isContainer(node.raw)) return copy(node);
      if (typeof node.raw !== "string") return node.raw;
      const value = view.expandValue(node.raw, { onUnset });
      if (typeof value === "string" && textless.has(node)) {
        throw new PropertyError("TYPE", "an object cannot be part of a text", {
          property: textless.get(node),
        });
      }
      resolver.spend(sizeOf(value));
      return value;
    },
  });

  function copy(node: TreeNode): object {
    const children = childrenOf(node);
    const values = resolver.valuesOf(children.values());
    const keys = [...children.keys()];
    const result = Array.isArray(node.raw)
      ? values
      : Object.fromEntries(keys.map((key, i) => [key, values[i]]));
    const size = values.reduce<number>((sum, value) => sum + sizeOf(value), 1);
    if (size > helper.limits.characters) resolver.spend(size);
    sizes.set(result, size);
    return result;
  }

  return () => resolver.pass([root])[0];
}
