import type { Call } from "../call.js";
import type { AsyncDriver } from "./async-driver.js";
import type { Outcome } from "./outcome.js";

/** Sync code that is run again after each wait, until it gets through. */
export class Job {
  /** It has none if it could not go on ahead of its turn, or was no longer wanted. */
  outcome: Outcome | undefined;
  isOver = false;
  readonly #driver: AsyncDriver;
  readonly #call: Call;
  readonly #action: (call: Call) => unknown;

  constructor(driver: AsyncDriver, call: Call, action: (call: Call) => unknown) {
    this.#driver = driver;
    this.#call = call;
    this.#action = action;
  }

  /** The name of the evaluator that it could not ask ahead of its turn, if it ended so. */
  get blocker(): string | undefined {
    return this.#driver.wait?.blocker;
  }

  /** The first attempt is made at once. */
  async work(isWanted = (): boolean => true, onBlocked?: (blocker: string) => void): Promise<void> {
    const driver = this.#driver;
    const { run, owner } = driver;
    do {
      driver.workFor(run, owner);
      const outcome = driver.attempt(this.#call.fork(driver), this.#action);
      if (!driver.wait) this.outcome = outcome;
      if (!driver.wait?.until) break;
      await driver.wait.until;
    } while (isWanted());
    this.isOver = true;
    if (this.blocker) onBlocked?.(this.blocker);
  }
}
