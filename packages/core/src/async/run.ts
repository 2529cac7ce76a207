import type { AsyncOptions } from "../options.js";
import { PropertyError } from "../property-error.js";
import type { Answers } from "./answers.js";
import { Slots } from "./slots.js";

/**
 * - "in turn": the call itself. It does all that the sync call would.
 * - "look-ahead": the later items of a loop that waits. They only start lookups, each in a slot.
 * - "early": the own call of an evaluator that was asked by a look-ahead.
 * - "trial": the reads behind an earlier answer, made again to see whether it holds. It waits for nothing.
 */
export type Mode = "in turn" | "look-ahead" | "early" | "trial";

/** A stretch of work that is done in one mode. */
export class Run {
  readonly mode: Mode;
  readonly answers: Answers;
  readonly slots: Slots;
  /** In a look-ahead, an item has tried to set something, which those after it might read. */
  hasMetSet = false;
  /** In a look-ahead, an item could not go on ahead of its turn. */
  hasPassedOver = false;
  readonly #signal: AbortSignal | undefined;
  readonly #parent: Run | undefined;
  #isEnded = false;
  /** Wakes the code that waits, when the signal comes. */
  #sleepers: Set<() => void> | undefined;

  constructor(mode: Mode, answers: Answers, slots: Slots, signal?: AbortSignal, parent?: Run) {
    this.mode = mode;
    this.answers = answers;
    this.slots = slots;
    this.#signal = signal;
    this.#parent = parent;
    signal?.addEventListener("abort", this);
  }

  /** The run of a call that is made during this one. Neither the end of this one nor its signal reaches it. */
  forInnerCall({ concurrency, signal }: AsyncOptions = {}): Run {
    const mode = this.mode === "look-ahead" ? "early" : this.mode;
    return new Run(mode, this.answers, concurrency ? new Slots(concurrency) : this.slots, signal);
  }

  /** A run beside this one, which ends with it at the latest. */
  aside(mode: "look-ahead" | "trial"): Run {
    return new Run(mode, this.answers, this.slots, undefined, this);
  }

  get isOver(): boolean {
    return this.#isEnded || this.#parent?.isOver === true;
  }

  end(): void {
    this.#isEnded = true;
    this.#signal?.removeEventListener("abort", this);
  }

  /** Hears the signal. */
  handleEvent(): void {
    for (const wake of this.#sleepers ?? []) wake();
  }

  /** Fulfilled with `promise`, or when the signal comes. */
  wakeAt(promise: Promise<void>): Promise<void> {
    if (!this.#signal) return promise;
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#sleepers?.delete(wake);
        resolve();
      };
      this.#sleepers = (this.#sleepers ?? new Set()).add(wake);
      if (this.#signal?.aborted) wake();
      else void promise.then(wake);
    });
  }

  /** `delegate` is the one that the call waits for, if any. */
  checkNotAborted(delegate?: string): void {
    if (!this.#signal?.aborted) return;
    const when = delegate === undefined ? "" : ` while it waited for the delegate "${delegate}"`;
    const { queuedBehind } = this.answers;
    // The advice comes first, as a message goes on with the placeholder or the cause.
    const advice = queuedBehind
      ? `The evaluator "${queuedBehind}" made the lookups queue; if it keeps no state, give it pure: true so that they overlap. `
      : "";
    throw new PropertyError("ABORTED", `${advice}The call was aborted${when}.`, {
      cause: this.#signal.reason,
    });
  }
}
