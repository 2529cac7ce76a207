import { UNSET } from "./delegate.js";
import { enforce, flow } from "./flow.js";
import { blame, guard } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import { ask } from "./settle.js";

/** Asks the evaluators in turn, then the table. */
export function lookup(helper: PropertyHelper, name: string): unknown {
  const { slots, registry } = helper.store;
  const slot = slots.get(name);
  flow.lookups++;
  return slot?.plainIn === registry ? slot.value : consult(helper, name);
}

function consult(helper: PropertyHelper, name: string): unknown {
  const { slots, registry } = helper.store;
  const slot = slots.get(name);
  const evaluators =
    slot?.registry === registry
      ? slot.evaluators
      : registry.evaluators.filter(
          (it) => name.startsWith(it.prefix ?? "") && !(it.overridable && slot && slot.kind !== "new"),
        );
  if (slot)
    Object.assign(slot, {
      evaluators,
      registry,
      plainIn: evaluators.length + registry.observers.length ? undefined : registry,
    });

  let value: unknown;
  const delegate = evaluators.find((it) => {
    try {
      enforce("depth", helper.limits.depth, ++flow.depth);
      value = ask(helper, it, name);
      return value != null;
    } catch (error) {
      throw flow.waits ? error : blame(error, it.name, name);
    } finally {
      flow.depth--;
    }
  })?.name;
  value = value === UNSET ? undefined : (value ?? slots.get(name)?.value);
  for (const it of registry.observers) guard(it, () => it.onLookup?.({ name, value, delegate }));
  return value;
}
