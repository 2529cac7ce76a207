import {
  type AsyncOptions,
  checkHasText,
  mapInOrder,
  type NamedValues,
  once,
  PropertyError,
  type PropertyHelper,
} from "@propertyhelper/core";
import { ErrorMasker, type SecretsOption } from "./error-masker.js";
import { type Member, type Prefixing, propertySet, type UnsetOption } from "./property-set.js";
import type { Setting } from "./ranking.js";

/** Options of `resolveAll`. */
export interface ResolveOptions extends Prefixing, UnsetOption, SecretsOption {}

/** Values by name, or a file's entries, of which the later counts where two have one name. */
export type Entries = NamedValues | readonly Omit<Setting, "user">[];

/** Expands values that refer to each other, in any order. The helper's own properties win, and nothing is stored. */
export function resolveAll(
  helper: PropertyHelper,
  entries: Entries,
  options: ResolveOptions = {},
): Map<string, string> {
  return once(() => prepare(helper, entries, options), [entries, options])();
}

/** As `resolveAll`, waiting for async evaluators. Independent lookups run at the same time. */
export async function resolveAllAsync(
  helper: PropertyHelper,
  entries: Entries,
  options: ResolveOptions & AsyncOptions = {},
): Promise<Map<string, string>> {
  return helper.settle(() => resolveAll(helper, entries, options), options);
}

function prepare(
  helper: PropertyHelper,
  entries: Entries,
  options: ResolveOptions,
): () => Map<string, string> {
  const members = new Map<string, Member>();
  const settings = toList(entries);
  for (const { name, value, syntax, file, line } of settings) {
    members.set(name, { name, raw: value, syntax, place: { file, line }, earlier: members.get(name) });
  }
  const { onUnset } = options;
  const root = propertySet(
    helper,
    members,
    options,
    new ErrorMasker(helper, options, settings),
    (text, member, scope) =>
      helper.expand(text, { onUnset, scope, escape: false, expander: member.syntax?.expander }),
  );
  const keys = [...members.values()];
  function entryOf(key: Member): [string, string] {
    const value = root.resolve(key);
    if (typeof value !== "string") checkHasText(value, key.name);
    return [key.name, String(value)];
  }
  return () => new Map(mapInOrder(keys, entryOf));
}

function toList(entries: Entries): readonly Setting[] {
  if (typeof entries !== "object" || entries === null || entries instanceof Promise) {
    const reason =
      "The entries must be a record, a Map or a list of { name, value }; await a promise of them first.";
    throw new PropertyError("USAGE", reason);
  }
  if (Array.isArray(entries) && entries.every((entry) => typeof entry?.name === "string")) return entries;
  return Array.from(entries instanceof Map ? entries : Object.entries(entries), ([name, value]) => ({
    name,
    value,
  }));
}
