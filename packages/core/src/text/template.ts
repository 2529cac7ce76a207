import { ambient } from "../ambient.js";
import { beginCall } from "../call.js";
import { Loan } from "../loan.js";
import type { AsyncOptions, ExpandOptions } from "../options.js";
import { PropertyError } from "../property-error.js";
import type { PropertyHelper } from "../property-helper.js";
import type { Registry } from "../registry.js";
import { expand } from "./expansion.js";
import { fillPlan, type Plan, readPlan, renderPlan } from "./plan.js";

/** A text that is read once and expanded often. */
export interface Template<Values extends object = object> {
  /** What `helper.expand(text, options)` would give now. */
  expand(options?: ExpandOptions & { values?: Values }): string;
  /** What `helper.expandAsync(text, options)` would give now. */
  expandAsync(options?: ExpandOptions & AsyncOptions & { values?: Values }): Promise<string>;
  /** Short for `expand({ ...options, values })`. The index that `map` passes is no option, so `rows.map(render)` works. */
  render(values?: Values, options?: Omit<ExpandOptions, "values"> | number): string;
}

/** Reads the text at its first use, and again when the delegates have changed. */
export function compile(helper: PropertyHelper, text: string): Template {
  if (helper.lent) return lentTemplate(helper.lent.loan, helper.lent.helper, text);
  const { store } = helper;
  let registry: Registry | undefined;
  let plan: Plan | undefined;

  function currentPlan(): Plan | undefined {
    if (registry !== store.registry) [registry, plan] = [store.registry, readPlan(helper, text)];
    // Inside another call, there may be more to respect than a plan knows.
    return ambient.call ? undefined : plan;
  }

  function expandNow(options?: ExpandOptions): string {
    const plan = options?.expander || options?.onChunk || options?.series ? undefined : currentPlan();
    const call = beginCall(helper);
    if (!plan) return expand(call, text, options, false) as string;
    return fillPlan(plan, options ? call.configure(options) : call);
  }

  function render(values?: object, options?: Omit<ExpandOptions, "values"> | number): string {
    if (typeof options === "object") return expandNow({ ...options, values });
    const isSimple = typeof values === "object" && values !== null && !store.escape;
    const plan = isSimple ? currentPlan() : undefined;
    return plan ? renderPlan(plan, helper, values as object) : expandNow({ values });
  }

  return { expand: expandNow, expandAsync: (options) => helper.expandAsync(text, options), render };
}

/** An evaluator may keep its template for calls that overlap, so a call that is running comes before the one that lent. */
function lentTemplate(loan: Loan, helper: PropertyHelper, text: string): Template {
  const isLentByAsyncCall = loan.lender?.store === helper.store && loan.lender.driver.mayWait;

  function view(): PropertyHelper {
    const { call } = ambient;
    if (call?.store === helper.store) return new Loan().viewOf(helper);
    // The call that lent may still be waiting, while the evaluator works for another.
    if (isLentByAsyncCall && (!call || loan.lender !== call)) throw usedAfterAwait();
    return loan.viewOf(helper);
  }

  return {
    expand: (options) => view().expand(text, options),
    expandAsync: async (options) => view().expandAsync(text, options),
    render: (values, options) => view().expand(text, { ...Object(options), values }),
  };
}

function usedAfterAwait(): PropertyError {
  const reason =
    "A template that an evaluator compiled cannot tell whose values to use after an await. " +
    "Write helper.settle(() => template.expand()), with the evaluator's own helper argument.";
  return new PropertyError("USAGE", reason);
}
