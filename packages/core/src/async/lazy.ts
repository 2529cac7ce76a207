import { ambient } from "../ambient.js";
import type { Call } from "../call.js";
import type { AsyncDriver } from "./async-driver.js";
import { Job } from "./job.js";
import { codeOf, type Outcome, unwrap } from "./outcome.js";
import type { Run } from "./run.js";
import { asyncDriverOf } from "./task.js";

/** A longer chain goes on from an empty stack, as each link takes some fifty frames in an async call. */
const MOST_LINKS_ON_THE_STACK = 24;

/** Work on the value that goes on by itself, while those who need it wait. */
interface Work {
  job: Job;
  done?: Promise<void>;
}

/** A value that several items of `mapInOrder` may need. It is worked out once, by the first whose turn it is. */
export class Lazy<T> {
  #outcome: Outcome | undefined;
  /** For each run that is ahead of its turn, what the value will probably be. */
  #guesses: WeakMap<Run, Work> | undefined;

  /** The value. Where `isGuess` is true, `compute` only serves to start lookups early and must change nothing. */
  get(compute: (isGuess: boolean) => T): T {
    const { call } = ambient;
    const driver = asyncDriverOf(call);
    if (call && driver && !this.#outcome) return this.#waitFor(call, driver, compute) as T;
    try {
      this.#outcome ??= { value: compute(false) };
    } catch (error) {
      this.#outcome = { error };
    }
    return unwrap(this.#outcome) as T;
  }

  #waitFor(call: Call, driver: AsyncDriver, compute: (isGuess: boolean) => T): unknown {
    const { run, isAhead } = driver;
    const begin = (): Work => this.#begin(call, driver.branch(), () => compute(isAhead));
    const { job, done } = isAhead ? (this.#guesses?.get(run) ?? begin()) : call.step("state", [this], begin);
    if (!job.outcome) return driver.interrupt(job.isOver ? undefined : done, job.blocker);
    // Another call may need the value after this one was aborted.
    if (!isAhead && codeOf(job.outcome) !== "ABORTED")
      [this.#outcome, this.#guesses] = [job.outcome, undefined];
    return unwrap(job.outcome);
  }

  #begin(call: Call, driver: AsyncDriver, compute: () => T): Work {
    const { run, isAhead } = driver;
    const { answers } = run;
    const work: Work = { job: new Job(driver, call.fork(driver), compute) };
    const start = (): Promise<void> => work.job.work(() => !isAhead || (!this.#outcome && !run.isOver));
    if (isAhead) this.#guesses = (this.#guesses ?? new WeakMap()).set(run, work);
    try {
      work.done =
        answers.linksOnTheStack++ < MOST_LINKS_ON_THE_STACK ? start() : Promise.resolve().then(start);
    } finally {
      answers.linksOnTheStack--;
    }
    return work;
  }
}
