import type { PropertyHelper } from "./property-helper.js";

/** An evaluator's answer for "this name is unset, ask no further". */
export const UNSET: unique symbol = Symbol.for("propertyhelper.UNSET");

/** A cursor into the text being expanded. */
export interface ParsePosition {
  index: number;
}

/** What an expander uses to read the references inside its own. */
export interface ParseNextProperty {
  /**
   * Expands the reference at `pos` and moves past it, or gives `undefined` if none starts there.
   * `head` is the part of the enclosing name read so far, for `PropertyEvaluator.ignoresRest`.
   */
  parseNextProperty(text: string, pos: ParsePosition, head?: string): string | undefined;
  /** Moves past the reference at `pos` without looking anything up, and tells whether there was one. */
  skipNextProperty(text: string, pos: ParsePosition): boolean;
  /** The first index at or after `from` where a reference could start, or -1. */
  nextTrigger(text: string, from: number): number;
}

/** Defines a syntax: finds the name in a reference. */
export interface PropertyExpander {
  name: string;
  /** The characters a reference can start with. Without it, the expander is asked at every position. */
  triggers?: string;
  /**
   * Gives the name of the reference at `pos` and moves past it, or gives `undefined`.
   * Moving on without a name is an escape: the text passed over is dropped, and the next character is literal.
   */
  parsePropertyName(text: string, pos: ParsePosition, parser: ParseNextProperty): string | undefined;
}

/** Supplies values. */
export interface PropertyEvaluator {
  name: string;
  /** Limits the evaluator to names that start with this. It still receives the whole name. */
  prefix?: string;
  /** Makes its values count as set first: they beat `setNewProperty`, and lose to every other kind of set. */
  overridable?: boolean;
  /** Gives a value or a promise of one, `undefined` or `null` to pass, or `UNSET`. */
  evaluate(name: string, helper: PropertyHelper): unknown;
  /** Tells that the rest of a name starting with `head` goes unused, so an unset reference there is harmless. */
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
export type Delegate =
  PropertyExpander | PropertyEvaluator | PropertySetter | PropertyEnumerator | PropertyListener;

/** A delegate, or a list of them nested to any depth. */
export type DelegateList = Delegate | readonly DelegateList[];

/** Which method made a set: `setNewProperty`, `setProperty`, `setUserProperty` or `setInheritedProperty`. */
export type SetKind = "new" | "overwrite" | "user" | "inherited";

/** Where a setting comes from. The helper only hands it to listeners. */
export interface Origin {
  file?: string;
  line?: number;
  /** What made the setting, such as `-D`. */
  label?: string;
  /** The lookups that were made to build the value. */
  uses?: readonly LookupEvent[];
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
}
