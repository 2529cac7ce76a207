import type {
  Delegate,
  DelegateList,
  PropertyEnumerator,
  PropertyEvaluator,
  PropertyExpander,
  PropertyListener,
  PropertySetter,
} from "./delegate.js";
import { PropertyError } from "./property-error.js";

/**
 * The delegates by role, each list in the order of asking.
 * A change makes a new registry, so whatever is cached against one is checked by identity.
 */
export interface Registry {
  /** In the order of registration. */
  delegates: readonly Delegate[];
  expanders: PropertyExpander[];
  evaluators: PropertyEvaluator[];
  setters: PropertySetter[];
  enumerators: PropertyEnumerator[];
  observers: PropertyListener[];
  listeners: PropertyListener[];
  /** The one character that starts every reference, if there is only one: `indexOf` beats a pattern. */
  trigger: string | undefined;
  pattern: RegExp;
}

const METHODS = ["parsePropertyName", "evaluate", "set", "setNew", "getPropertyNames", "onSet", "onLookup"];

const has = (delegate: unknown, method: string): boolean => typeof Object(delegate)[method] === "function";

/** Flattens a list, refusing what is not a delegate. */
export function flatten(list: DelegateList): Delegate[] {
  if (Array.isArray(list)) return list.flatMap(flatten);
  const { name = "" } = Object(list);
  const missing = !name
    ? "a name"
    : !METHODS.some((method) => has(list, method))
      ? `to be an object with one of ${METHODS.join(", ")}`
      : has(list, "set") !== has(list, "setNew") && "set and setNew";
  if (missing) throw new PropertyError("DELEGATE", `delegate "${name}" needs ${missing}`);
  return [list as Delegate];
}

/** Sorts delegates into roles. One that is listed twice takes its later place. */
export function createRegistry(list: DelegateList): Registry {
  const order = [...new Set(flatten(list).reverse())];
  const role = <T>(method: string): T[] => order.filter((delegate) => has(delegate, method)) as T[];
  const expanders = role<PropertyExpander>("parsePropertyName");
  const triggers = [...new Set(expanders.map((expander) => expander.triggers))].join("");
  const everywhere = expanders.some((expander) => !expander.triggers);
  return {
    expanders,
    evaluators: role("evaluate"),
    setters: role("set"),
    enumerators: role("getPropertyNames"),
    observers: role("onLookup"),
    listeners: role("onSet"),
    delegates: order.reverse(),
    trigger: triggers.length === 1 && !everywhere ? triggers : undefined,
    pattern: RegExp(`[${everywhere ? "^" : triggers.replace(/\W/g, "\\$&")}]`, "g"),
  };
}

/** The first index at or after `from` where some expander wants to be asked, or -1. */
export function nextTrigger({ trigger, pattern }: Registry, text: string, from: number): number {
  if (trigger) return text.indexOf(trigger, from);
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? -1;
}
