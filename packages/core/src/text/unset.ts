import { within } from "../ambient.js";
import { atOnce, guard } from "../blame.js";
import type { Call } from "../call.js";
import type { PropertyEvaluator } from "../delegate.js";
import { Loan } from "../loan.js";
import type { Missing, UnsetPolicy } from "../options.js";
import { PropertyError } from "../property-error.js";
import type { PlaceholderNode } from "./reader.js";

/** What stands in for an unset placeholder, or `undefined` to keep it. */
export function replaceUnset(call: Call, node: PlaceholderNode, name: string): unknown {
  const { onMissing } = call.options;
  const given = call.options.onUnset ?? call.store.onUnset;
  const policy = given ?? syntaxPolicy(call, node);
  if ((policy === "keep" && !onMissing) || isInUnusedFallback(call)) return undefined;
  if (policy === "throw") throw new PropertyError("UNSET", "The property is unset.", { property: name });
  if (typeof given === "function") return call.callBack(() => given(name));
  if (onMissing) call.callBack(() => onMissing({ property: name, ...placeOf(call, node) }));
  if (typeof policy === "function") return policy(name);
  return policy === "empty" ? "" : undefined;
}

/** Where a placeholder stands, and how it is written. */
export function placeOf(call: Call, { text, base, start, end }: PlaceholderNode): Omit<Missing, "property"> {
  return { offset: call.offsetOf(base + start), reference: text.slice(start, end) };
}

function syntaxPolicy({ options, store }: Call, { reading, expander }: PlaceholderNode): UnsetPolicy {
  const own = (typeof reading === "string" ? undefined : reading.onUnset) ?? expander.onUnset;
  // An expander that comes with one text, and has no policy, takes that of the helper's syntax.
  const isGuest = expander === options.expander;
  return (
    own ??
    (isGuest ? store.registry.expanderTable.expanders.find((it) => it.onUnset)?.onUnset : undefined) ??
    "keep"
  );
}

/** Whether an evaluator will ignore the rest of an enclosing name, as in `${set:-${unset}}`. */
function isInUnusedFallback(call: Call): boolean {
  const heads: string[] = [];
  for (let it = call.enclosure; it; it = it.outer) if (it.head !== undefined) heads.unshift(it.head);
  for (const head of heads) {
    for (const evaluator of call.store.registry.evaluators) {
      if (!evaluator.ignoresRest) continue;
      call.spend(head);
      const kind = evaluator.pure ? "read" : "callback";
      if (call.step(kind, [head], (call) => ignoresRest(call, evaluator, head))) return true;
    }
  }
  return false;
}

function ignoresRest(call: Call, evaluator: PropertyEvaluator, head: string): boolean | undefined {
  const loan = new Loan(call);
  const ask = () => atOnce("ignoresRest", evaluator.ignoresRest?.(head, loan.viewOf(call.helper)));
  try {
    return within(call, () => guard(evaluator, ask));
  } finally {
    loan.end();
  }
}
