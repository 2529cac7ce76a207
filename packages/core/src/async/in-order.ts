import { ambient } from "../ambient.js";
import type { Call } from "../call.js";
import type { Journal } from "./journal.js";
import { LookAhead, type Task } from "./look-ahead.js";

/** Folds items in order. In an async call it goes on where it had to wait, and looks ahead over the rest. */
export function inOrder<Item, Result>(
  call: Call,
  items: readonly Item[],
  initial: Result,
  step: (call: Call, result: Result, item: Item) => Result,
): Result {
  if (!call.journal) {
    let result = initial;
    for (const item of items) result = step(call, result, item);
    return result;
  }
  return call.once("list", items.length, (call) => {
    const journal = call.journal as Journal;
    journal.state ??= { index: 0, result: initial, lookAhead: new LookAhead() };
    const progress = journal.state as { index: number; result: Result; lookAhead: LookAhead };

    function* later(_call: Call, from: number): Generator<Task> {
      for (let position = Math.max(from, progress.index + 1); position < items.length; position++) {
        yield { position, run: (call) => step(call, initial, items[position] as Item) };
      }
    }

    try {
      for (; progress.index < items.length; progress.index++) {
        const result = step(call, progress.result, items[progress.index] as Item);
        journal.checkpoint();
        progress.result = result;
      }
      return progress.result;
    } finally {
      if (journal.wait) progress.lookAhead.from(call, progress.index, later);
      else progress.lookAhead.stop();
    }
  });
}

/**
 * Maps items in order. Under `settle`, an item that is done is not mapped again, and while one waits the later ones
 * are tried early, to start their lookups. So `map` should do nothing but use helpers.
 */
export function mapInOrder<Item, Result>(items: readonly Item[], map: (item: Item) => Result): Result[] {
  type Chain = { last: Result; rest: Chain } | undefined;
  if (!ambient.call?.journal) return items.map((item) => map(item));
  const chain = inOrder<Item, Chain>(ambient.call, items, undefined, (_call, rest, item) => ({
    last: map(item),
    rest,
  }));
  const results: Result[] = [];
  for (let link = chain; link; link = link.rest) results.push(link.last);
  return results.reverse();
}

/** Runs `action`. When `settle` runs its task again, it gives the first result in place of running it again. */
export function once<T>(action: () => T): T {
  return ambient.call ? ambient.call.once("once", undefined, () => action()) : action();
}
