import type { Call } from "./call.js";

// The only state that is not passed along. A task given to `settle`, an evaluator that closes over a helper and a
// subclass's `getProperty` all reach a helper with no argument that could say which call they belong to.

interface Ambient {
  /** The call on whose behalf the running code works. */
  call: Call | undefined;
  /** The call whose values and scope that code may see. */
  lender: Call | undefined;
}

/** Two copies of this package, such as its ESM and CommonJS builds, share it and so work inside each other. */
const shared = globalThis as { [key: symbol]: Ambient | undefined };
const KEY = Symbol.for("propertyhelper.ambient.1");
shared[KEY] ??= { call: undefined, lender: undefined };
const state: Ambient = shared[KEY];

export const ambient: Readonly<Ambient> = state;

/** Runs synchronous code on behalf of `call`. */
export function within<T>(call: Call, action: (call: Call) => T, lender?: Call): T {
  const outer = switchTo(call, lender);
  try {
    return action(call);
  } finally {
    switchBack(outer);
  }
}

/** The halves of `within`, for the path that a chain of properties takes at each link, where stack frames count. */
export function switchTo(call: Call, lender?: Call): Ambient {
  const outer = { call: state.call, lender: state.lender };
  state.call = call;
  state.lender = lender;
  return outer;
}

export function switchBack({ call, lender }: Ambient): void {
  state.call = call;
  state.lender = lender;
}
