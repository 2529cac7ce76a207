import type { ExpandOptions, PropertyHelper } from "@propertyhelper/core";
import { type Key, Resolver } from "./resolver.js";

/** How the keys of a set are named in the helper, as in Ant's `<property prefix prefixValues>`. */
export interface Prefixing {
  /** Put before each key, as it is: no dot is added. */
  prefix?: string;
  /** Whether references get the prefix too. */
  prefixValues?: boolean;
}

/** One property of a set. */
export interface Member extends Key {
  raw: unknown;
  /** Beats the helper's value, as `-D` does. */
  user?: boolean;
}

/** Gives the pass that resolves `members`, by Ant's rules for one property file. */
export function propertySet<M extends Member>(
  helper: PropertyHelper,
  members: ReadonlyMap<string, M>,
  { prefix = "", prefixValues = false }: Prefixing,
  expand: (view: PropertyHelper, text: string, member: M) => string,
): () => unknown[] {
  const resolver: Resolver<M> = new Resolver(helper, {
    lookup(name, isReference, ask, current) {
      if (isReference && name === current?.name) throw resolver.cycleTo(current);
      const asked = isReference && prefixValues ? prefix + name : name;
      const member = find(asked);
      const value = member?.user ? undefined : ask(asked);
      // To an evaluator a key is unset inside its own value, so that it can fall back on a default.
      return value ?? (member && (isReference || member !== current) ? resolver.valueOf(member) : undefined);
    },
    compute(member, view) {
      const { name, raw, user } = member;
      const earlier = user ? undefined : helper.getProperty(prefix + name);
      const value = earlier ?? (typeof raw === "string" ? expand(view, raw, member) : (raw ?? ""));
      if (typeof value === "string") resolver.spend(value.length);
      return value;
    },
  });

  function find(name: string): M | undefined {
    // Without prefixValues, Ant looks for the prefixed name among the keys as they are written.
    if (!prefixValues) return members.get(prefix + name);
    return name.startsWith(prefix) ? members.get(name.slice(prefix.length)) : undefined;
  }

  return () => resolver.pass(members.values());
}

/** The part of a caller's options that each expansion takes. */
export type UnsetOption = Pick<ExpandOptions, "onUnset">;
