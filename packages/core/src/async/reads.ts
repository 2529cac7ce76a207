import type { Call } from "../call.js";
import { PropertyError } from "../property-error.js";
import type { AsyncDriver } from "./async-driver.js";
import type { Step } from "./journal.js";
import { codeOf, type Outcome } from "./outcome.js";

/** The finished steps of an evaluator, with those of its own async calls in place of the calls. */
export function readsOf({ journal }: AsyncDriver): Step[] {
  return journal.taken.flatMap((step) => {
    if (step.kind === "call") return step.inner ? readsOf(step.inner) : [];
    return step.outcome && codeOf(step.outcome) !== "ABORTED" ? step : [];
  });
}

/**
 * Whether the steps behind an answer end the same in `call`, as far as a trial can tell. It cannot where they set
 * something or asked an evaluator that must wait its turn, or where the evaluator had state for them.
 */
export function stillHold(steps: readonly Step[], call: Call, asker: AsyncDriver): boolean {
  if (steps.every(({ kind, isLeaf }) => kind === "state" && isLeaf)) return true;
  if (steps.some(({ kind }) => kind !== "read")) return false;
  const run = asker.run.aside("trial");
  const trial = asker.branch(run);
  const outcome = trial.attempt(call, () => readAgain(steps, call));
  run.end();
  return !trial.wait && "value" in outcome && outcome.value === true;
}

/** Makes the reads again, and tells whether each ends the same. In their turn, listeners and scopes hear of them. */
export function readAgain(steps: readonly Step[], call: Call): boolean {
  return steps.every((step) => step.kind !== "read" || endsTheSame(step, call));
}

function endsTheSame({ kind, key, action, call: before, outcome, heard = [] }: Step, lender: Call): boolean {
  const call = before.isLent ? lender.nested(lender.helper, lender) : lender.nested(before.helper, undefined);
  const driver = call.driver as AsyncDriver;
  return isSame(
    outcome as Outcome,
    driver.take(call.configure(before.options), kind, key, action, [...heard]),
  );
}

function isSame(first: Outcome, second: Outcome): boolean {
  if ("value" in first) return "value" in second && isSameValue(first.value, second.value);
  if (!("error" in second)) return false;
  const [before, now] = [first.error, second.error];
  return before instanceof PropertyError && now instanceof PropertyError
    ? before.message === now.message
    : before === now;
}

function isSameValue(first: unknown, second: unknown): boolean {
  if (!Array.isArray(first) || !Array.isArray(second)) return Object.is(first, second);
  return first.length === second.length && first.every((item, index) => Object.is(item, second[index]));
}
