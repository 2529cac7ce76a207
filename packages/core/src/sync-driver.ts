import type { Driver } from "./driver.js";
import { ask, givenValue, lookUp, search } from "./lookup.js";
import { expandText } from "./text/expansion.js";

/** Does everything at once. */
export const SYNC_DRIVER: Driver = {
  mayWait: false,
  isAhead: false,
  expand: expandText,
  lookUp,
  search,
  given: givenValue,
  ask,
  step: (call, _kind, _key, action) => action(call),
  noteNew() {},
};
