import { switchTo } from "./ambient.js";
import { blame, guard, isPromise, letGo } from "./blame.js";
import type { Call } from "./call.js";
import { type LookupEvent, type PropertyEvaluator, UNSET } from "./delegate.js";
import { Loan } from "./loan.js";
import { PropertyError } from "./property-error.js";
import type { Registry } from "./registry.js";
import type { Store } from "./store.js";
import { valueIn } from "./values.js";

/** A lookup goes to the call's scope, whose `ask` ends in `search`. */
export function lookUp(call: Call, name: string, isPlaceholder: boolean): unknown {
  const { scope, driver } = call;
  if (!scope) return driver.search(call, name);
  const ask = driver.search.bind(driver, call);
  const outer = switchTo(call);
  try {
    return scope.lookup({ name, isPlaceholder, isGuess: driver.isAhead, ask });
  } finally {
    switchTo(outer);
  }
}

/** Asks the evaluators in turn, then the call's values, then the table, and tells the listeners. */
export function search(call: Call, name: string): unknown {
  if (call.values) return searchWith(call, name, call.driver.given(call, name));
  const slot = call.store.slots.get(name);
  if (slot ? slot.plainIn === call.store.registry : isDeaf(call.store.registry)) return slot?.value;
  return searchWith(call, name, undefined);
}

/** Whether no delegate hears of any lookup. */
const isDeaf = ({ evaluators, lookupListeners }: Registry): boolean =>
  !evaluators.length && !lookupListeners.length;

/** As `search`, where `given` is what the call's values have for the name. */
export function searchWith(call: Call, name: string, given: unknown): unknown {
  const evaluators = evaluatorsFor(call.store, name);
  for (let index = 0; index < evaluators.length; index++) {
    const evaluator = evaluators[index] as PropertyEvaluator;
    if (evaluator.overridable && given !== undefined) continue;
    const value = call.driver.ask(call, evaluator, name);
    if (value != null)
      return announce(call, { name, value: value === UNSET ? undefined : value, delegate: evaluator.name });
  }
  return announce(call, { name, value: given ?? call.store.slots.get(name)?.value, delegate: undefined });
}

function announce(call: Call, event: LookupEvent): unknown {
  for (const listener of call.store.registry.lookupListeners) {
    call.notify(() => guard(listener, () => listener.onLookup?.(event)));
  }
  return event.value;
}

/** What the call's values have for a name. */
export function givenValue({ values = [], store }: Call, name: string): unknown {
  for (const record of values) {
    const value = valueIn(record, name, store.paths);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The evaluators whose prefix fits a name. */
export const evaluatorsIn = ({ evaluators }: Registry, name: string): PropertyEvaluator[] =>
  evaluators.filter(({ prefix }) => !prefix || name.startsWith(prefix));

/** The evaluators to ask for a name. A stored property remembers them until the delegates change. */
function evaluatorsFor({ slots, registry }: Store, name: string): PropertyEvaluator[] {
  const slot = slots.get(name);
  if (!slot) return registry.hasPrefixes ? evaluatorsIn(registry, name) : registry.evaluators;
  if (slot.registry !== registry) {
    slot.evaluators = evaluatorsIn(registry, name).filter((it) => !it.overridable || slot.kind === "new");
    slot.registry = registry;
    slot.hasTrigger = undefined;
    slot.plainIn = slot.evaluators.length || registry.lookupListeners.length ? undefined : registry;
  }
  return slot.evaluators;
}

/** Asks an evaluator that has to answer at once. */
export function ask(call: Call, evaluator: PropertyEvaluator, name: string): unknown {
  const { enclosure } = call;
  const loan = new Loan(call);
  call.view = loan.viewOf(call.helper, call.view);
  const outer = switchTo(call);
  try {
    call.enter(undefined);
    const answer = evaluator.evaluate(name, call.view);
    if (!isPromise(answer)) return answer;
    letGo(answer);
    const reason = `The delegate "${evaluator.name}" needs expandAsync, as it gave a promise.`;
    throw new PropertyError("ASYNC", reason);
  } catch (error) {
    throw blame(error, evaluator.name, name);
  } finally {
    loan.end();
    call.leave(enclosure);
    switchTo(outer);
  }
}
