import { ambient } from "./ambient.js";
import type { Call } from "./call.js";
import type { PropertyHelper } from "./property-helper.js";
import { checkString } from "./usage.js";

/**
 * Lends a call's values, scope and depth to an evaluator, until that has answered.
 * What the evaluator keeps beyond that serves the call that is running, so no value outlives its call.
 */
export class Loan {
  #call: Call | undefined;

  constructor(call?: Call) {
    this.#call = call;
  }

  /** The call whose values and scope the borrower sees. */
  get lender(): Call | undefined {
    return this.#call ?? ambient.call;
  }

  /** The call that the borrower works for. After an `await`, only the loan still knows it. */
  get caller(): Call | undefined {
    return ambient.call ?? this.#call;
  }

  end(): void {
    this.#call = undefined;
  }

  /** An evaluator's `helper` argument, whose calls use this loan. One call may use its `view` again. */
  viewOf(helper: PropertyHelper, view = newView(helper)): PropertyHelper {
    view.lent = { loan: this, helper };
    return view;
  }
}

/** A copy that shares the helper's store. To make the helper its prototype would cost the engine several microseconds. */
function newView(helper: PropertyHelper): PropertyHelper {
  const view: PropertyHelper = Object.assign(Object.create(Object.getPrototypeOf(helper)), helper);
  view.getProperty = getLentProperty;
  return view;
}

/** An evaluator's lookups take the way of its call's placeholders, through the scope. */
function getLentProperty(this: Required<PropertyHelper>, name: string, isPlaceholder = false): unknown {
  checkString("A property's name", name);
  const { loan, helper } = this.lent;
  const call = loan.caller?.nested(helper, loan.lender);
  return call ? call.driver.lookUp(call, name, isPlaceholder) : helper.getProperty(name);
}
