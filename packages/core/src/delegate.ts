import type { Expander } from "./expander.js";
import type { PropertyHelper } from "./property-helper.js";
import type { EvaluatorTraits } from "./traits.js";

/** An evaluator's answer for "this name is unset, ask no further". */
export const UNSET: unique symbol = Symbol.for("propertyhelper.UNSET");

/** Supplies values. */
export interface PropertyEvaluator extends EvaluatorTraits {
  /** Gives a value or a promise of one, `undefined` or `null` to pass, or `UNSET`. */
  evaluate(name: string, helper: PropertyHelper): unknown;
  /** Tells that the rest of a name starting with `head` goes unused, so an unset placeholder there is harmless. */
  ignoresRest?(head: string, helper: PropertyHelper): boolean;
}

/** Stores values in place of the helper. Both methods return `true` when they have handled the call. */
export interface PropertySetter {
  name: string;
  set(name: string, value: unknown, helper: PropertyHelper): boolean;
  setNew(name: string, value: unknown, helper: PropertyHelper): boolean;
}

/** Lists the names it holds. */
export interface PropertyEnumerator {
  name: string;
  getPropertyNames(): Iterable<string>;
}

/** Hears of sets and lookups. It needs at least one of the two methods. */
export interface PropertyListener {
  name: string;
  onSet?(event: SetEvent): void;
  onLookup?(event: LookupEvent): void;
}

/** A named object with the methods of one or more roles. */
export type Delegate = Expander | PropertyEvaluator | PropertySetter | PropertyEnumerator | PropertyListener;

/** A delegate, or a list of them nested to any depth. */
export type DelegateList = Delegate | readonly DelegateList[];

/** Which method made a set: `setNewProperty`, `setProperty`, `setUserProperty` or `setInheritedProperty`. */
export type SetKind = "new" | "overwrite" | "user" | "inherited";

/** Where a setting comes from, for the listeners. */
export interface Origin {
  file?: string;
  line?: number;
  /** What made the setting, such as `-D`. */
  label?: string;
  /** The lookups that were made to build the value. With them it counts as expanded, and never is again. */
  uses?: readonly LookupEvent[];
  /** The text that was expanded, with the expander that its file's format adds. It tells where each part stands. */
  template?: { text: string; expander?: Expander };
}

/** A set, whether or not it took effect. */
export interface SetEvent {
  name: string;
  value: unknown;
  kind: SetKind;
  /** An earlier value stood its ground. */
  ignored: boolean;
  /** The setter that took it, if one did. */
  delegate?: string;
  origin?: Origin;
}

/** A finished lookup. */
export interface LookupEvent {
  name: string;
  /** `undefined` when unset. */
  value: unknown;
  /** The evaluator that answered, if one did. */
  delegate?: string;
  /** Where a setting that is no property has answered, as a Compose project's variable does for a container: that setting, then those it beat. */
  settings?: readonly SetEvent[];
}
