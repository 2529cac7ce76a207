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

/** Lets some members see others than the set's. */
export interface Views<M> {
  hasOwn(member: M): boolean;
  /** The member that answers a name in the value of one that has a view of its own. */
  seenBy(member: M, name: string): M | undefined;
  /** Whether a member is outside the set, so that no property stands in for it. */
  isOutside(member: M): boolean;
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
  views?: Views<M>,
): KeyScope<M> {
  function find(name: string): M | undefined {
    // Without prefixValues, Ant looks for the prefixed name among the keys as they are written.
    if (!prefixValues) return members.get(prefix + name);
    return name.startsWith(prefix) ? members.get(name.slice(prefix.length)) : undefined;
  }

  const fullName = ({ name, isPlaceholder }: ScopeRequest): string =>
    isPlaceholder && prefixValues ? prefix + name : name;

  function memberFor(request: ScopeRequest, current: M | undefined): M | undefined {
    const member = find(fullName(request));
    if (current && views?.hasOwn(current) && !member?.user) return views.seenBy(current, request.name);
    return current?.syntax?.inOrder ? definitionAbove(current, member) : member;
  }

  // These two are on the stack for each link of a chain. With more variables, one of 256 no longer fits on Node 24.
  function lookup(scope: KeyScope<M>, request: ScopeRequest): unknown {
    const current = scope.key;
    if (request.name === current?.name && !views?.hasOwn(current)) {
      if (current.syntax?.seesEarlier)
        return current.earlier ? scope.resolve(current.earlier) : request.ask(fullName(request));
      if (request.isPlaceholder) throw scope.cycleTo(current);
    }
    const member = memberFor(request, current);
    const value = member?.user ? undefined : request.ask(fullName(request));
    // To an evaluator a key is unset inside its own value, so that it can fall back on a default.
    return (
      value ?? (member && (request.isPlaceholder || member !== current) ? scope.resolve(member) : undefined)
    );
  }

  function compute(member: M, scope: KeyScope<M>): unknown {
    const value =
      (member.user || views?.isOutside(member) ? undefined : helper.getProperty(prefix + member.name)) ??
      (typeof member.raw === "string" && !member.syntax?.isLiteral
        ? expand(member.raw, member, scope)
        : (member.raw ?? ""));
    if (typeof value === "string") scope.spend(value.length);
    return value;
  }

  return KeyScope.root({ lookup, fullName, compute }, helper, masker);
}
