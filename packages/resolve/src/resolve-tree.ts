import { type AsyncOptions, mapInOrder, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { KeyScope, type Rules } from "./key-scope.js";
import type { UnsetOption } from "./property-set.js";
import { isContainer, type TreeNode, treeOf } from "./tree-node.js";

/**
 * A copy of a parsed JSON or YAML value with every string expanded. Placeholders see the tree by dotted paths,
 * the helper's own properties win, and a string that is one placeholder takes the type of its value.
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
  /** For a string's scope, a placeholder in it whose value has no sensible text. */
  const textless = new Map<KeyScope<TreeNode>, string>();

  const rules: Rules<TreeNode> = {
    lookup(scope, { name, ask, isPlaceholder }) {
      const own = ask(name);
      const node = own === undefined ? find(name) : undefined;
      if (!node || (node === scope.key && !isPlaceholder)) return own;
      const value = scope.resolve(node) ?? undefined;
      const hasNoText = isContainer(value) && (!Array.isArray(value) || value.some(isContainer));
      if (isPlaceholder && hasNoText) textless.set(scope, name);
      return value;
    },
    compute(node, scope) {
      if (isContainer(node.raw)) return copy(node, scope);
      if (typeof node.raw !== "string") return node.raw;
      const value = helper.expandValue(node.raw, { onUnset, scope });
      if (typeof value === "string" && textless.has(scope)) {
        throw new PropertyError("TYPE", "an object cannot be part of a text", {
          property: textless.get(scope),
        });
      }
      scope.spend(sizeOf(value));
      return value;
    },
  };

  function copy(node: TreeNode, scope: KeyScope<TreeNode>): object {
    const children = childrenOf(node);
    node.childList ??= [...children.values()];
    const values = mapInOrder(node.childList, (child) => scope.resolve(child));
    const result = Array.isArray(node.raw)
      ? values
      : Object.fromEntries(Array.from(children.keys(), (key, index) => [key, values[index]]));
    const size = values.reduce<number>((sum, value) => sum + sizeOf(value), 1);
    if (size > helper.limits.characters) scope.spend(size);
    sizes.set(result, size);
    return result;
  }

  const outermost = KeyScope.root(rules, helper.limits);
  return () => outermost.resolve(root);
}
