import type { Call } from "./call.js";
import type { Loan } from "./loan.js";

// The only state that is not passed along. A task given to `settle`, an evaluator that closes over a helper and a
// subclass's `getProperty` all reach a helper with no argument that could say which call they belong to.

interface Ambient {
  /** The call on whose behalf the running code works. */
  call: Call | undefined;
  /** Set where that code may see the values and the scope of a call. */
  loan: Loan | undefined;
}

/** Two copies of this package, such as its ESM and CommonJS builds, share it and so work inside each other. */
const shared = globalThis as { [key: symbol]: Ambient | undefined };
const KEY = Symbol.for("propertyhelper.ambient.2");
shared[KEY] ??= { call: undefined, loan: undefined };
const state: Ambient = shared[KEY];

export const ambient: Readonly<Ambient> = state;

/** Runs synchronous code on behalf of `call`. */
export function within<T>(call: Call, action: (call: Call) => T, loan?: Loan): T {
  const outer = switchTo(call, loan);
  try {
    return action(call);
  } finally {
    switchBack(outer);
  }
}

/** The halves of `within`, for the path that a chain of properties takes at each link, where stack frames count. */
export function switchTo(call: Call, loan?: Loan): Ambient {
  const outer = { call: state.call, loan: state.loan };
  state.call = call;
  state.loan = loan;
  return outer;
}

export function switchBack({ call, loan }: Ambient): void {
  state.call = call;
  state.loan = loan;
}
