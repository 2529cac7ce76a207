import type { PropertyEvaluator } from "../delegate.js";
import type { Store } from "../store.js";
import type { Answer } from "./answer.js";

/** An evaluator that reads a counter never gives an answer that holds twice, and trying them all would be quadratic. */
const MOST_ANSWERS_PER_NAME = 8;

/** The async answers of a call, which the calls of its evaluators share. */
export class Answers {
  /** How many lookups began only in their turn, though their evaluator may be asked early. */
  lateStarts = 0;
  /** The name of an evaluator that has kept an async lookup from starting early. */
  queuedBehind: string | undefined;
  sets = 0;
  /** How many `Lazy` values are being worked out on the stack. */
  linksOnTheStack = 0;
  readonly #byEvaluator = new Map<PropertyEvaluator, Map<string, readonly Answer[]>>();
  /** For each property that has been set, what `sets` was then. */
  readonly #lastSets = new WeakMap<Store, Map<unknown, number>>();

  noteSet(store: Store, name: unknown): void {
    this.#lastSets.set(store, (this.#lastSets.get(store) ?? new Map()).set(name, this.sets));
  }

  /** Whether the property that `answer` is about has been set since its evaluator was asked. */
  isSetSince({ call, name, earlierSets }: Answer): boolean {
    return (this.#lastSets.get(call.store)?.get(name) ?? 0) > earlierSets;
  }

  /** The answers to one question, the latest first. */
  to(evaluator: PropertyEvaluator, name: string): readonly Answer[] {
    return this.#byEvaluator.get(evaluator)?.get(name) ?? [];
  }

  add(answer: Answer): void {
    const { evaluator, name } = answer;
    const others = this.to(evaluator, name).filter((it) => it !== answer && (it.isPending || it.outcome));
    const byName = this.#byEvaluator.get(evaluator) ?? new Map<string, readonly Answer[]>();
    this.#byEvaluator.set(evaluator, byName.set(name, [answer, ...others].slice(0, MOST_ANSWERS_PER_NAME)));
  }

  /** The evaluator is an async function, or has given a promise in this call. */
  givesPromises(evaluator: PropertyEvaluator): boolean {
    return (
      this.#byEvaluator.has(evaluator) ||
      Reflect.get(evaluator.evaluate, Symbol.toStringTag) === "AsyncFunction"
    );
  }

  mayBeAskedEarly(evaluator: PropertyEvaluator): boolean {
    return evaluator.pure === true || (this.givesPromises(evaluator) && !takesHelper(evaluator));
  }
}

/** `length` leaves out a parameter that has a default, and the `...rest` of a wrapper. */
export const takesHelper = ({ evaluate }: PropertyEvaluator): boolean =>
  evaluate.length > 1 || /^[^)>]*(,|\.\.\.)/.test(String(evaluate));
