import { ambient } from "../ambient.js";
import type { Call } from "../call.js";
import { Journal, type Outcome, unwrap } from "./journal.js";
import type { Line } from "./line.js";
import { rehearse } from "./look-ahead.js";
import { createLatch, type Latch } from "./run.js";

/** A longer chain goes on from an empty stack, as each link takes some fifty frames in an async call. */
const MOST_LINKS_ON_THE_STACK = 24;

/** Work on the value that goes on by itself, while those who need it wait. */
interface Job {
  outcome?: Outcome;
  done: Latch;
  /** It cannot go on ahead of its turn, though it may at the next look ahead. */
  isStuck?: boolean;
}

/** A value that several items of `mapInOrder` may need. It is worked out once, by the first whose turn it is. */
export class Lazy<T> {
  #outcome: Outcome | undefined;
  /** For the items that are tried early, what it will probably be. */
  #guess: Job | undefined;
  /** `null` once the main line has begun to work it out on its own stack. */
  #job: Job | null | undefined;

  /** The value. Where `isGuess` is true, `compute` only serves to start lookups early and must change nothing. */
  get(compute: (isGuess: boolean) => T): T {
    const { call } = ambient;
    const journal = call?.journal;
    if (this.#outcome) return unwrap(this.#outcome) as T;
    if (call && journal?.line.isAhead) {
      if (!this.#guess || this.#guess.isStuck) this.#startGuess(call, journal, () => compute(true));
      const guess = this.#guess as Job;
      return unwrap(guess.outcome ?? journal.suspend(guess.done.opened)) as T;
    }
    try {
      this.#outcome = {
        value: call && journal ? this.#inTurn(call, journal, () => compute(false)) : compute(false),
      };
    } catch (error) {
      if (journal?.wait) throw error;
      this.#outcome = { error };
    }
    this.#guess?.done.open();
    return unwrap(this.#outcome) as T;
  }

  #inTurn(call: Call, journal: Journal, compute: () => T): unknown {
    const { line } = journal;
    if (this.#job === undefined) {
      this.#job = isStackFull(line) ? { done: createLatch() } : null;
      if (this.#job) this.#work(this.#job, call, new Journal(line), compute);
    }
    if (this.#job) return unwrap(this.#job.outcome ?? journal.suspend(this.#job.done.opened));
    return call.once("lazy", this, () => counted(line, compute));
  }

  #startGuess(call: Call, asker: Journal, compute: () => T): void {
    const guess: Job = { done: this.#guess?.done ?? createLatch() };
    const journal = new Journal(asker.line.branch());
    this.#guess = guess;
    this.#work(guess, call, journal, compute);
    asker.line.merge(journal.line);
    // Trying it again within this look ahead, for each item that needs it, would take exponential time.
    if (journal.wait && !journal.wait.until) queueMicrotask(() => Object.assign(guess, { isStuck: true }));
  }

  #work(job: Job, asker: Call, journal: Journal, compute: () => T): void {
    const call = asker.fork(undefined);
    const finish = (outcome: Outcome): void => {
      job.outcome = outcome;
      job.done.open();
    };
    const start = (): unknown =>
      rehearse(
        call,
        journal,
        () => counted(journal.line, compute),
        () => !this.#outcome,
        finish,
      );
    if (isStackFull(journal.line)) queueMicrotask(start);
    else start();
  }
}

const isStackFull = ({ run }: Line): boolean => run.linksOnTheStack >= MOST_LINKS_ON_THE_STACK;

function counted<T>({ run }: Line, compute: () => T): T {
  run.linksOnTheStack++;
  try {
    return compute();
  } finally {
    run.linksOnTheStack--;
  }
}
