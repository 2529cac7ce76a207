import type { Call } from "../call.js";
import type { AsyncDriver } from "./async-driver.js";
import { Job } from "./job.js";
import type { Run } from "./run.js";

/** Work that has its turn later, at `position` in a text or a list. */
export type Item = [position: number, action: (call: Call) => unknown];

/** Each item that waits holds some kilobytes, so a huge text is taken in windows of this many. */
const MOST_WAITING = 2 ** 14;

/** Tries the later items of a loop while the current one waits, so that their lookups start early. */
export class LookAhead {
  #run: Run | undefined;
  #current = 0;
  /** The position at which it stopped, and from which it goes on once the loop is there. */
  #end = 0;
  #lateStarts = 0;
  #sets = 0;
  #misses = 0;
  /** By position, the evaluators that have kept items from going on. If such an item then waits, it has queued. */
  #blockers: Map<number, string> | undefined;

  /** The loop waits at `current`, and `later` gives the items from there on. */
  from(call: Call, current: number, later: () => Iterable<Item>): void {
    const driver = call.driver as AsyncDriver;
    this.#current = current;
    if (!driver.isAhead) driver.run.answers.queuedBehind ??= this.#blockers?.get(current);
    if (driver.run.mode === "trial" || driver.run.hasMetSet || !driver.run.slots.size) return;
    if (!this.#hasMissed(driver.run) && current < this.#end) return;
    this.#run?.end();
    // Inside a look-ahead, a loop's items are just more of its items.
    this.#run = driver.run.mode === "look-ahead" ? undefined : driver.run.aside("look-ahead");
    this.#end = Infinity;
    this.#sets = driver.run.answers.sets;
    try {
      this.#tryAll(later(), call, driver, this.#run ?? driver.run);
    } catch {
      // The text has a syntax error, which the loop will meet in its turn.
    }
  }

  /** The loop has ended, and needs no more lookups. */
  stop(): void {
    this.#current = Infinity;
    this.#run?.end();
  }

  #tryAll(items: Iterable<Item>, call: Call, driver: AsyncDriver, run: Run): void {
    const origin = call.fork(driver);
    let waiting = 0;
    for (const [position, action] of items) {
      const job = new Job(driver.branch(run), origin, action);
      void job.work(
        () => position >= this.#current && !run.isOver,
        (blocker) => this.#noteBlocker(position, blocker),
      );
      // What comes after a set may read it, and after an error the loop most likely needs nothing.
      const isLast = run.hasMetSet || (job.outcome && "error" in job.outcome && position > this.#current);
      if (isLast || (!job.isOver && ++waiting === MOST_WAITING)) {
        this.#end = position + 1;
        return;
      }
    }
  }

  #noteBlocker(position: number, blocker: string): void {
    this.#blockers ??= new Map();
    if (this.#blockers.size < MOST_WAITING) this.#blockers.set(position, blocker);
  }

  /**
   * A lookup that starts late tells that more may have become possible: an item that was passed over has had its turn,
   * or something was set. Looking again only at the 1st, 2nd, 4th... such miss keeps the cost low.
   */
  #hasMissed({ mode, answers }: Run): boolean {
    if (mode !== "in turn" || answers.lateStarts === this.#lateStarts) return false;
    this.#lateStarts = answers.lateStarts;
    const isOutOfDate = this.#run?.hasPassedOver || answers.sets !== this.#sets;
    return isOutOfDate && Number.isInteger(Math.log2(++this.#misses));
  }
}
