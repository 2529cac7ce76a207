import type { Origin, PropertyEvaluator, SetKind } from "./delegate.js";
import { flow } from "./flow.js";
import { guard } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Registry } from "./registry.js";
import { suspend } from "./settle.js";

/** A stored property. It is never removed, so a compiled template may hold on to it. */
export interface Slot {
  value: unknown;
  kind: SetKind;
  /** The evaluators to ask for this name, valid for `registry`. It makes the others cost nothing. */
  evaluators: PropertyEvaluator[];
  registry: Registry | undefined;
  /** A registry in which no delegate cares about this name, so that the value is the whole answer. */
  plainIn: Registry | undefined;
}

/** All that a helper holds. */
export interface Store {
  slots: Map<string, Slot>;
  references: Map<string, unknown>;
  registry: Registry;
}

export const isUser = (kind: SetKind): boolean => kind === "user" || kind === "inherited";

/** Offers a value to the setters, then to the table, and tells whether it took effect. */
export function set(
  helper: PropertyHelper,
  kind: SetKind,
  name: string,
  value: unknown,
  origin?: Origin,
): boolean {
  // Sets keep their order in an async call, so none may overtake a pending lookup.
  if (flow.waits) suspend();
  if (value == null) return false;
  const { slots, registry } = helper.store;
  const delegate = registry.setters.find(
    (it) =>
      !isUser(kind) && guard(it, () => it[kind === "new" ? "setNew" : "set"](name, value, helper), name),
  )?.name;
  const slot = slots.get(name);
  const ignored = !delegate && !!slot && !isUser(kind) && (kind === "new" || isUser(slot.kind));
  if (!delegate && !ignored) {
    slots.set(
      name,
      Object.assign(slot ?? {}, { value, kind, evaluators: [], registry: undefined, plainIn: undefined }),
    );
  }
  for (const it of registry.listeners)
    guard(it, () => it.onSet?.({ name, value, kind, ignored, delegate, origin }));
  return !ignored;
}
