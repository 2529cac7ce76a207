import { ambient, within } from "./ambient.js";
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

  /** Runs `action` so that the helper's methods in it see what is lent. */
  use<T>(action: () => T): T {
    const { caller } = this;
    return caller ? within(caller, action, this) : action();
  }

  /** A helper whose methods use this loan. They run on the real helper, which a subclass's private fields need. */
  viewOf(helper: PropertyHelper): PropertyHelper {
    return new Proxy(helper, new View(this));
  }
}

class View implements ProxyHandler<PropertyHelper> {
  readonly loan: Loan;

  constructor(loan: Loan) {
    this.loan = loan;
  }

  get(helper: PropertyHelper, key: string | symbol, view: PropertyHelper): unknown {
    const { loan } = this;
    if (key === "getProperty") return getProperty.bind(undefined, loan, helper);
    const member = Reflect.get(helper, key);
    if (typeof member !== "function" || key === "constructor" || key === "onUnset") return member;
    return function (this: unknown, ...args: unknown[]): unknown {
      const result = loan.use(() => member.apply(this === view ? helper : this, args));
      if (key === "createChild") return loan.viewOf(result);
      return result === helper ? view : result;
    };
  }
}

/** An evaluator's lookups go through the call's scope, as those of its placeholders do. */
function getProperty(loan: Loan, helper: PropertyHelper, name: string, isPlaceholder = false): unknown {
  checkString("A property's name", name);
  const call = loan.caller?.nested(helper, loan.lender);
  return call ? call.driver.lookUp(call, name, isPlaceholder) : helper.getProperty(name, isPlaceholder);
}
