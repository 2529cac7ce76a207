import type { Call } from "./call.js";

// The only state that is not passed along. A task given to `settle` and an evaluator that closes over a helper both
// reach a helper with no argument that could say which call they belong to.

interface Ambient {
  /** The call on whose behalf the running code works. */
  call: Call | undefined;
}

/** Two copies of this package, such as its ESM and CommonJS builds, share it and so work inside each other. */
const shared = globalThis as { [key: symbol]: Ambient | undefined };
const KEY = Symbol.for("propertyhelper.ambient.2");
shared[KEY] ??= { call: undefined };
const state: Ambient = shared[KEY];

export const ambient: Readonly<Ambient> = state;

/** Runs synchronous code on behalf of `call`. */
export function within<T>(call: Call, action: (call: Call) => T): T {
  const outer = switchTo(call);
  try {
    return action(call);
  } finally {
    switchTo(outer);
  }
}

/** Gives the call that was running. It is for the path that a chain of properties takes at each link, where stack frames count. */
export function switchTo(call: Call | undefined): Call | undefined {
  const outer = state.call;
  state.call = call;
  return outer;
}
