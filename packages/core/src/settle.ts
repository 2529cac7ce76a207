import type { PropertyEvaluator } from "./delegate.js";
import { flow } from "./flow.js";
import { blame, PropertyError } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";

// Async work runs the synchronous code in passes. A pass that meets a promise goes on only to find more
// promises; when they have settled, the next pass finds their answers waiting.

/** Stands for an answer that is on its way, and is thrown to unwind the step that needs it. */
const WAITING = {};

/** Gives up the current step until the next pass. */
export function suspend(): never {
  flow.waits++;
  throw WAITING;
}

/** An evaluator's answer, which in an async call may come from an earlier pass. */
export function ask(helper: PropertyHelper, evaluator: PropertyEvaluator, name: string): unknown {
  const { answers, waits, lookups, depth } = flow;
  const known = answers?.get(evaluator) ?? answers?.set(evaluator, new Map()).get(evaluator);
  // The helper of an async evaluator carries the depth, so that it cannot recurse forever across an await.
  let answer = known?.has(name)
    ? known.get(name)
    : evaluator.evaluate(name, known ? Object.create(helper, { depth: { value: depth } }) : helper);
  // If the evaluator asked for a pending name, its answer is void and it will be asked again.
  const stands = flow.waits === waits;
  if (typeof (answer as PromiseLike<unknown> | undefined)?.then === "function") {
    const promise = Promise.resolve(answer).then(
      (value) => stands && known?.set(name, value),
      (error) => Promise.reject(blame(error, evaluator.name, name)),
    );
    promise.catch(() => {});
    if (!known) throw new PropertyError("ASYNC", `delegate "${evaluator.name}" needs expandAsync`);
    if (stands) flow.pending.push(promise);
    answer = WAITING;
  }
  // What depends on no other property holds for the whole call, be it a clock or a random number.
  if (stands && (answer === WAITING || (flow.lookups === lookups && !("set" in evaluator))))
    known?.set(name, answer);
  return stands && answer !== WAITING ? answer : suspend();
}

/** Repeats `task` until it gets through without meeting a promise. */
export async function settle<T>(task: () => T, depth: number, signal?: AbortSignal): Promise<T> {
  const answers = new Map();
  while (!signal?.aborted) {
    const outer = { ...flow };
    const pending: unknown[] = [];
    Object.assign(flow, { answers, pending, waits: 0, depth: flow.depth || depth });
    try {
      const result = task();
      if (!flow.waits) return result;
    } catch (error) {
      if (!flow.waits) throw error;
    } finally {
      Object.assign(flow, outer);
    }
    await new Promise((resolve, reject) => {
      signal?.addEventListener("abort", resolve);
      Promise.all(signal?.aborted ? [] : pending)
        .then(resolve, reject)
        .then(() => signal?.removeEventListener("abort", resolve));
    });
  }
  throw new PropertyError("ABORTED", "aborted", { cause: signal.reason });
}
