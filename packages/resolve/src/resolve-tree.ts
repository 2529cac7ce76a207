import {
  type AsyncOptions,
  mapInOrder,
  once,
  type PropertyHelper,
  type ScopeRequest,
} from "@propertyhelper/core";
import { aliasIn, isOnePlaceholder } from "./alias.js";
import { ErrorMasker, type SecretsOption } from "./error-masker.js";
import { KeyScope } from "./key-scope.js";
import type { UnsetOption } from "./property-set.js";
import { isContainer, memberOf, type TreeNode, treeOf } from "./tree-node.js";

/** Options of `resolveTree`. */
export interface TreeOptions extends UnsetOption, SecretsOption {
  /** Puts the helper's properties in place of the tree's own values too, and not only into its placeholders. */
  override?: boolean;
}

/**
 * A copy of a parsed JSON or YAML value with every string expanded. Placeholders see the tree by dotted paths,
 * the helper's own properties win, and a string that is one placeholder takes the type of its value.
 */
export function resolveTree(helper: PropertyHelper, tree: unknown, options: TreeOptions = {}): unknown {
  return once(() => prepare(helper, tree, options), [tree, options])();
}

/** As `resolveTree`, waiting for async evaluators. Independent lookups run at the same time. */
export async function resolveTreeAsync(
  helper: PropertyHelper,
  tree: unknown,
  options: TreeOptions & AsyncOptions = {},
): Promise<unknown> {
  return helper.settle(() => resolveTree(helper, tree, options), options);
}

/** To a helper `null` means unset, so a tree's `null` goes through it as this. */
const NULL = Object.freeze({ toString: (): string => "null", toJSON: (): null => null });

function prepare(
  helper: PropertyHelper,
  tree: unknown,
  { onUnset, override, secrets }: TreeOptions,
): () => unknown {
  const { root, childrenOf, find } = treeOf(tree);
  /** The size of each copy when written out. A copy costs nothing to refer to twice, but doubles that size. */
  const sizes = new Map<unknown, number>();
  const sizeOf = (value: unknown): number =>
    typeof value === "string" ? value.length : (sizes.get(value) ?? 1);

  function lookup(scope: KeyScope<TreeNode>, request: ScopeRequest): unknown {
    const value = valueAt(request.name, scope, request, []);
    return value === null ? NULL : value;
  }

  /** What a path stands for. `passed` holds the placeholders that it has gone through. */
  function valueAt(
    path: string,
    scope: KeyScope<TreeNode>,
    request: ScopeRequest,
    passed: TreeNode[],
  ): unknown {
    if (!override) return request.ask(path) ?? ownValueAt(path, scope, request, passed);
    // The tree comes first, as it holds the helper's values wherever the result does.
    const replaced = replacedBranchOf(path, request);
    const own = replaced ? memberOf(replaced.value, replaced.rest) : ownValueAt(path, scope, request, passed);
    return own === undefined ? request.ask(path) : own;
  }

  /** The helper's value for the outermost branch on a path that it has one for, and the path from there on. */
  function replacedBranchOf(
    path: string,
    request: ScopeRequest,
  ): { value: unknown; rest: string } | undefined {
    for (let dot = path.indexOf("."); dot >= 0; dot = path.indexOf(".", dot + 1)) {
      const branch = find(path.slice(0, dot));
      const value = branch && branch.rest === undefined ? request.ask(branch.node.name) : undefined;
      if (value !== undefined) return { value, rest: path.slice(dot + 1) };
    }
    return undefined;
  }

  /** What the tree has at a path. */
  function ownValueAt(
    path: string,
    scope: KeyScope<TreeNode>,
    request: ScopeRequest,
    passed: TreeNode[],
  ): unknown {
    const { node, rest } = find(path) ?? {};
    if (!node) return undefined;
    if (rest === undefined)
      return node === scope.key && !request.isPlaceholder ? undefined : scope.resolve(node);
    const text = node.raw as string;
    if (node === scope.key || !isOnePlaceholder(helper, text)) return undefined;
    // Following the name, and not the value, lets a branch reach its own members through an alias of itself.
    const alias = passed.includes(node) ? undefined : aliasIn(helper, text, node.name);
    const isFollowed =
      alias !== undefined && passed.length < helper.limits.depth && find(alias) !== undefined;
    if (isFollowed && request.ask(alias) === undefined)
      return valueAt(`${alias}.${rest}`, scope, request, [...passed, node]);
    return memberOf(scope.resolve(node), rest);
  }

  function compute(node: TreeNode, scope: KeyScope<TreeNode>): unknown {
    const given = override && node !== root ? helper.getProperty(node.name) : undefined;
    if (given !== undefined) return given;
    if (isContainer(node.raw)) return copy(node, scope);
    if (typeof node.raw !== "string") return node.raw;
    const value = helper.expandValue(node.raw, { onUnset, scope, escape: false });
    scope.spend(sizeOf(value));
    return value === NULL ? null : value;
  }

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

  const outermost = KeyScope.root({ lookup, compute }, helper, new ErrorMasker(helper, { secrets }));
  return () => outermost.resolve(root);
}
