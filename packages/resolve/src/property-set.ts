import type { ExpandOptions, PropertyHelper, ScopeRequest, ValueSyntax } from "@propertyhelper/core";
import { definitionAbove } from "./definition-above.js";
import type { ErrorMasker } from "./error-masker.js";
import { type Key, KeyScope } from "./key-scope.js";

/** How the keys of a set are named in the helper, as in Ant's `<property prefix prefixValues>`. */
export interface Prefixing {
  /** Put before each key, as it is: no dot is added. */
  prefix?: string;
  /** Whether placeholders get the prefix too. */
  prefixValues?: boolean;
}

/** One property of a set. */
export interface Member extends Key {
  raw: unknown;
  syntax?: ValueSyntax;
  /** Beats the helper's value, as `-D` does. */
  user?: boolean;
  /** The place of its source among all the sources, where 0 is the strongest. */
  sourceRank?: number;
  /** The strongest definition of the same name that it beats. */
  earlier?: this;
}

/** The part of a caller's options that each expansion takes. */
export type UnsetOption = Pick<ExpandOptions, "onUnset">;

/** The scope in which `members` are properties, by Ant's rules for one property file. */
export function propertySet<M extends Member>(
  helper: PropertyHelper,
  members: ReadonlyMap<string, M>,
  { prefix = "", prefixValues = false }: Prefixing,
  masker: ErrorMasker,
  expand: (text: string, member: M, scope: KeyScope<M>) => string,
): KeyScope<M> {
  function find(name: string): M | undefined {
    // Without prefixValues, Ant looks for the prefixed name among the keys as they are written.
    if (!prefixValues) return members.get(prefix + name);
    return name.startsWith(prefix) ? members.get(name.slice(prefix.length)) : undefined;
  }

  const fullName = ({ name, isPlaceholder }: ScopeRequest): string =>
    isPlaceholder && prefixValues ? prefix + name : name;

  function lookup(scope: KeyScope<M>, request: ScopeRequest): unknown {
    const { name, ask, isPlaceholder } = request;
    const current = scope.key;
    const asked = fullName(request);
    if (name === current?.name) {
      if (current.syntax?.seesEarlier) return current.earlier ? scope.resolve(current.earlier) : ask(asked);
      if (isPlaceholder) throw scope.cycleTo(current);
    }
    const member = current?.syntax?.inOrder ? definitionAbove(current, find(asked)) : find(asked);
    const value = member?.user ? undefined : ask(asked);
    // To an evaluator a key is unset inside its own value, so that it can fall back on a default.
    return value ?? (member && (isPlaceholder || member !== current) ? scope.resolve(member) : undefined);
  }

  function compute(member: M, scope: KeyScope<M>): unknown {
    const { name, raw, user, syntax } = member;
    const held = user ? undefined : helper.getProperty(prefix + name);
    const value =
      held ?? (typeof raw === "string" && !syntax?.isLiteral ? expand(raw, member, scope) : (raw ?? ""));
    if (typeof value === "string") scope.spend(value.length);
    return value;
  }

  return KeyScope.root({ lookup, fullName, compute }, helper, masker);
}
