import { switchBack, switchTo, within } from "./ambient.js";
import { blame, guard, isPromise, letGo } from "./blame.js";
import type { Call } from "./call.js";
import { type LookupEvent, type PropertyEvaluator, UNSET } from "./delegate.js";
import { Loan } from "./loan.js";
import { PropertyError } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Registry } from "./registry.js";
import type { Store } from "./store.js";
import { valueIn } from "./values.js";

/** A lookup goes to the call's scope, which may ask the helper's `getProperty`, which ends in `search`. */
export function lookUp(call: Call, name: string, isPlaceholder: boolean): unknown {
  const { scope, helper, driver } = call;
  if (!scope && !helper.overridesLookup) return driver.search(call, name);
  const ask = helper.overridesLookup
    ? askSubclass.bind(undefined, call, isPlaceholder)
    : driver.search.bind(driver, call);
  if (!scope) return ask(name);
  const outer = switchTo(call);
  try {
    return scope.lookup({ name, isPlaceholder, isGuess: driver.isAhead, ask });
  } finally {
    switchBack(outer);
  }
}

function askSubclass(call: Call, isPlaceholder: boolean, name: string): unknown {
  const loan = new Loan(call);
  try {
    return within(call, () => call.helper.getProperty(name, isPlaceholder), loan);
  } finally {
    loan.end();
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
export function givenValue({ values = [] }: Call, name: string): unknown {
  for (const record of values) {
    const value = valueIn(record, name);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The evaluators whose prefix fits a name. */
export const evaluatorsIn = ({ evaluators }: Registry, name: string): PropertyEvaluator[] =>
  evaluators.filter(({ prefix = "" }) => name.startsWith(prefix));

/** The evaluators to ask for a name. A stored property remembers them until the delegates change. */
function evaluatorsFor({ slots, registry }: Store, name: string): PropertyEvaluator[] {
  const slot = slots.get(name);
  if (!slot) return registry.evaluators.length ? evaluatorsIn(registry, name) : registry.evaluators;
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
  const helper = helperFor(call, loan);
  const outer = switchTo(call, helper === call.helper ? loan : undefined);
  try {
    call.enter(undefined);
    const answer = evaluator.evaluate(name, helper);
    if (!isPromise(answer)) return answer;
    letGo(answer);
    const reason = `The delegate "${evaluator.name}" needs expandAsync, as it gave a promise.`;
    throw new PropertyError("ASYNC", reason);
  } catch (error) {
    throw blame(error, evaluator.name, name);
  } finally {
    loan.end();
    call.leave(enclosure);
    switchBack(outer);
  }
}

/** The `helper` argument of a delegate that answers at once: the real one, unless the call has more to show. */
export const helperFor = ({ helper, values, scope }: Call, loan: Loan): PropertyHelper =>
  values || scope ? loan.viewOf(helper) : helper;
