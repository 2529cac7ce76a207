import type { Call } from "./call.js";
import type { PropertyEvaluator } from "./delegate.js";
import type { Store } from "./store.js";

/**
 * The seam between the work of a call and waiting for it. Whatever a call reads or changes goes through its driver.
 * The one in `sync-driver.ts` just does it. The one in `async/` may cut the code short, and run it again later.
 */
export interface Driver {
  readonly mayWait: boolean;
  /** The code runs ahead of its turn, and must leave no trace. Only a scope needs to be told. */
  readonly isAhead: boolean;
  /** Fills `text`, which starts at `base` in the template. With `typed`, a lone placeholder gives its value. */
  expand(call: Call, text: string, base: number, typed: boolean): unknown;
  /** Looks a name up in the call's scope, and through it in the helper. */
  lookUp(call: Call, name: string, isPlaceholder: boolean): unknown;
  /** Looks a name up in the helper. */
  search(call: Call, name: string): unknown;
  /** Looks a name up in the call's `values`. */
  given(call: Call, name: string): unknown;
  /** Asks one evaluator. */
  ask(call: Call, evaluator: PropertyEvaluator, name: string): unknown;
  /** Does anything else. Two steps with equal keys are the same step. */
  step<T>(call: Call, kind: StepKind, key: readonly unknown[], action: (call: Call) => T): T;
  /** Hears of a helper that the running code has made. */
  noteNew(store: Store): void;
}

/** A step reads, sets, calls the user's code for a result, tells a listener, or makes state for the running code. */
export type StepKind = "read" | "set" | "callback" | "event" | "state";

const BRAND = Symbol.for("propertyhelper.interruption");

/** What a driver throws to cut code short. It is no failure, and shows its message only where a delegate has kept it. */
export const INTERRUPTION = Object.freeze({
  [BRAND]: true,
  message: "A lookup was cut short, to be run again later. Do not keep its outcome.",
});

export const isInterruption = (thrown: unknown): boolean =>
  thrown === INTERRUPTION || BRAND in Object(thrown);
