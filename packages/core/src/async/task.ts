import { ambient } from "../ambient.js";
import type { Call } from "../call.js";
import type { AsyncDriver } from "./async-driver.js";
import { mapInTurn } from "./loops.js";

// What a task, or a delegate with state, can use to get along with being run again.

/** The driver of an async call. The class itself may be that of another copy of this package. */
export const asyncDriverOf = (call: Call | undefined): AsyncDriver | undefined =>
  call?.driver.mayWait ? (call.driver as AsyncDriver) : undefined;

/**
 * Runs `action`. When an async call runs the code again, it gives the first result in place of running it again.
 * Code that may leave out some of its `once` calls the second time tells them apart by a `key`.
 */
export function once<T>(action: () => T, key?: unknown): T {
  return ambient.call ? ambient.call.step("state", ["once", key], () => action()) : action();
}

/**
 * Maps items in order. Under `settle`, an item that is done is not mapped again, and while one waits the later ones
 * are tried early, to start their lookups. So `map` should do nothing but use helpers.
 */
export function mapInOrder<Item, Result>(items: readonly Item[], map: (item: Item) => Result): Result[] {
  const { call } = ambient;
  if (!call || !asyncDriverOf(call)) return items.map((item) => map(item));
  return call.step("state", ["map", items], (call) => mapInTurn(call, items, map)).slice();
}
