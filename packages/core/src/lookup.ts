import { switchBack, switchTo, within } from "./ambient.js";
import { askAsync } from "./async/question.js";
import { isPromise } from "./async/run.js";
import { blame, guard } from "./blame.js";
import type { Call } from "./call.js";
import { type LookupEvent, type PropertyEvaluator, UNSET } from "./delegate.js";
import { PropertyError } from "./property-error.js";
import type { Registry } from "./registry.js";
import type { Store } from "./store.js";
import { valueIn } from "./values.js";
import { viewOf } from "./view.js";

type Lookup = (call: Call, name: string, isPlaceholder: boolean) => unknown;

/**
 * A lookup goes to the call's scope, which may ask the helper's `getProperty`, which ends in `consult`.
 * This only chooses the way, and so stays off the stack, which a long chain of properties would otherwise fill.
 */
export function lookupOf(call: Call): Lookup {
  if (!call.scope && !call.helper.overridesLookup) return consult;
  return call.journal ? askScopeOnce : askScope;
}

const askScopeOnce: Lookup = (call, name, isPlaceholder) =>
  call.once("scoped lookup", name, (call) => askScope(call, name, isPlaceholder));

function askScope(call: Call, name: string, isPlaceholder: boolean): unknown {
  const { scope, helper } = call;
  // In a sync call `consult` would only pass on to `search`, and take a frame of the stack at each link of a chain.
  const ask = helper.overridesLookup
    ? (asked: string): unknown => within(call, () => helper.getProperty(asked, isPlaceholder), call)
    : (call.journal ? consult : search).bind(undefined, call);
  if (!scope) return ask(name);
  const outer = switchTo(call);
  try {
    return scope.lookup({ name, isPlaceholder, isGuess: call.isAhead, ask });
  } finally {
    switchBack(outer);
  }
}

/** Asks the evaluators in turn, then the call's values, then the table, and tells the listeners. */
export function consult(call: Call, name: string): unknown {
  const { journal, store } = call;
  if (journal) return call.once("lookup", name, (call) => search(call, name));
  const slot = store.slots.get(name);
  return slot?.plainIn === store.registry && !call.values ? slot.value : search(call, name);
}

function search(call: Call, name: string): unknown {
  const given = givenValue(call, name);
  const evaluators = evaluatorsFor(call.store, name);
  for (let index = 0; index < evaluators.length; index++) {
    const evaluator = evaluators[index] as PropertyEvaluator;
    if (evaluator.overridable && given !== undefined) continue;
    const value = ask(call, evaluator, name);
    if (value != null)
      return announce(call, { name, value: value === UNSET ? undefined : value, delegate: evaluator.name });
  }
  return announce(call, { name, value: given ?? call.store.slots.get(name)?.value, delegate: undefined });
}

function announce(call: Call, event: LookupEvent): unknown {
  if (call.isAhead) call.journal?.line.noteRead();
  else {
    for (const listener of call.store.registry.lookupListeners) {
      call.callBack(() => guard(listener, () => listener.onLookup?.(event)));
    }
  }
  return event.value;
}

function givenValue({ values }: Call, name: string): unknown {
  if (!values) return undefined;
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

function ask(call: Call, evaluator: PropertyEvaluator, name: string): unknown {
  const { enclosure } = call;
  const outer = switchTo(call);
  try {
    call.enter(undefined);
    if (call.journal) return askAsync(call, evaluator, name);
    const answer = evaluator.evaluate(name, viewOf(call));
    if (!isPromise(answer)) return answer;
    answer.then(undefined, () => {});
    throw new PropertyError(
      "ASYNC",
      `The delegate "${evaluator.name}" needs expandAsync, as it gave a promise.`,
    );
  } catch (error) {
    throw call.isWaiting ? error : blame(error, evaluator.name, name);
  } finally {
    call.leave(enclosure);
    switchBack(outer);
  }
}
