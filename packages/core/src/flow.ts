import type { PropertyEvaluator } from "./delegate.js";
import type { Limits } from "./options.js";
import { PropertyError } from "./property-error.js";

/** The state of the synchronous work in progress. It is ambient so that delegates need not pass it on. */
interface Flow {
  depth: number;
  /** Counts lookups, to tell whether an evaluator made any. */
  lookups: number;
  /** Counts the steps put off until a promise settles. Work during which it grew is void. */
  waits: number;
  /** In an async call, what the evaluators have answered so far. */
  answers: Map<PropertyEvaluator, Map<string, unknown>> | undefined;
  /** In an async call, the promises met in this pass. */
  pending: unknown[];
}

export const flow: Flow = { depth: 0, lookups: 0, waits: 0, answers: undefined, pending: [] };

/** Throws once `amount` passes a limit. The caller reads the limit, as a look-up by name would slow the loop. */
export function enforce(name: keyof Limits, limit: number, amount: number): void {
  if (amount > limit) throw new PropertyError("LIMIT", `over the ${name} limit of ${limit}`);
}
