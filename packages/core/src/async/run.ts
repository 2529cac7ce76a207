import type { PropertyEvaluator } from "../delegate.js";
import type { PropertyError } from "../property-error.js";
import type { Store } from "../store.js";
import type { Reply } from "./reply.js";

// An async call runs the synchronous code, strictly in order. A lookup that meets a promise cuts that code short, and
// when the promise has settled the code runs again, with a journal that replays what it has done (journal.ts).
// Meanwhile the later placeholders are tried ahead of their turn, only to start their lookups (look-ahead.ts).
// What those answer is used in its turn, if all that it was based on still holds (reply.ts).

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** A promise that is fulfilled from outside. */
export interface Latch {
  opened: Promise<void>;
  open(): void;
}

export function createLatch(): Latch {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** What an evaluator has been seen to do. Each says more than the ones before it. */
const HABITS = ["unknown", "passes", "answers", "sets", "waits for others", "promises"] as const;

export type Habit = (typeof HABITS)[number];

/** What all the work of one async call shares. */
export class Run {
  isOver = false;
  /** Until then, there is nothing to start early. */
  hasMetPromise = false;
  /** Once it is aborted, the error that says so. No further step is taken. */
  abort: PropertyError | undefined;
  /** Counts the changes of habit, each of which may allow more lookups to start early. */
  lessons = 0;
  /** How many `Lazy` values are being worked out on the present stack. */
  linksOnTheStack = 0;
  /** The helpers that its evaluators made, which no earlier placeholder can see. */
  readonly ownStores = new WeakSet<Store>();
  /** The replies that the main line has waited for, and not come back to. */
  readonly awaited = new Set<Reply>();
  readonly #end = createLatch();
  readonly #habits = new Map<PropertyEvaluator, Habit>();
  readonly #replies = new Map<PropertyEvaluator, Map<string, Reply[]>>();
  readonly #queue: (() => void)[] = [];
  #served = 0;
  #freeSlots: number;

  /** One lookup is always the main line's, so that it never waits for those that run ahead. */
  constructor(concurrency: number) {
    this.#freeSlots = concurrency - 1;
  }

  get ended(): Promise<void> {
    return this.#end.opened;
  }

  end(): void {
    this.isOver = true;
    this.#end.open();
  }

  habitOf(evaluator: PropertyEvaluator): Habit {
    const isDeclaredAsync = Reflect.get(evaluator.evaluate, Symbol.toStringTag) === "AsyncFunction";
    return isDeclaredAsync ? "promises" : (this.#habits.get(evaluator) ?? "unknown");
  }

  learn(evaluator: PropertyEvaluator, habit: Habit): void {
    if (HABITS.indexOf(habit) <= HABITS.indexOf(this.habitOf(evaluator))) return;
    this.#habits.set(evaluator, habit);
    this.lessons++;
  }

  /** The replies to one question, the latest first. */
  repliesTo(evaluator: PropertyEvaluator, name: string): readonly Reply[] {
    return this.#replies.get(evaluator)?.get(name) ?? [];
  }

  setReplies(evaluator: PropertyEvaluator, name: string, replies: Reply[]): void {
    const byName = this.#replies.get(evaluator) ?? new Map<string, Reply[]>();
    this.#replies.set(evaluator, byName.set(name, replies));
  }

  /** Takes a slot for a lookup that starts early. If none is free, it gives the promise of one. */
  takeSlot(): Promise<void> | undefined {
    if (this.#freeSlots < 1) return new Promise((resolve) => this.#queue.push(resolve));
    this.#freeSlots--;
    return undefined;
  }

  freeSlot(): void {
    if (this.#served < this.#queue.length) this.#queue[this.#served++]?.();
    else this.#freeSlots++;
  }
}
