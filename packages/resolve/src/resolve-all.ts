import type { AsyncOptions, NamedValues, PropertyHelper } from "@propertyhelper/core";
import { type Member, type Prefixing, propertySet, type UnsetOption } from "./property-set.js";

/** Options of `resolveAll`. */
export interface ResolveOptions extends Prefixing, UnsetOption {}

/** Expands values that refer to each other, in any order. The helper's own properties win, and nothing is stored. */
export function resolveAll(
  helper: PropertyHelper,
  entries: NamedValues,
  options: ResolveOptions = {},
): Map<string, string> {
  return prepare(helper, entries, options)();
}

/** As `resolveAll`, waiting for async evaluators. Independent lookups run at the same time. */
export async function resolveAllAsync(
  helper: PropertyHelper,
  entries: NamedValues,
  options: ResolveOptions & AsyncOptions = {},
): Promise<Map<string, string>> {
  return helper.settle(prepare(helper, entries, options), options);
}

function prepare(
  helper: PropertyHelper,
  entries: NamedValues,
  options: ResolveOptions,
): () => Map<string, string> {
  const members = new Map<string, Member>();
  for (const [name, raw] of entries instanceof Map ? entries : Object.entries(entries))
    members.set(name, { name, raw });
  const { onUnset } = options;
  const pass = propertySet(helper, members, options, (view, text) => view.expand(text, { onUnset }));
  return () => {
    const values = pass();
    return new Map(Array.from(members.keys(), (name, index) => [name, String(values[index])]));
  };
}
