import type { Call } from "../call.js";
import { Journal, type Outcome } from "./journal.js";

/** Work that has its turn later, at `position` in a text or a list. */
export interface Task {
  position: number;
  run(call: Call): unknown;
}

/** Each task that waits holds some kilobytes, so a huge text is taken in windows of this many. */
const MOST_WAITING = 2 ** 14;

/** Tries the later tasks of a loop while the current one waits, so that their lookups start early. */
export class LookAhead {
  #current = 0;
  /** The first position that has not been tried. */
  #next = 0;
  /** Nothing more is tried until the loop is past this position. */
  #barrier = -1;
  #lessons = -1;

  /** Goes on from where it stopped, now that the loop waits at `current`. */
  from(waiting: Call, current: number, tasksFrom: (call: Call, position: number) => Iterable<Task>): void {
    const { line, wait } = waiting.journal as Journal;
    this.#current = current;
    if (this.#lessons !== line.run.lessons)
      [this.#next, this.#barrier, this.#lessons] = [0, -1, line.run.lessons];
    if (current <= this.#barrier || this.#next === Infinity || line.run.abort || !line.run.hasMetPromise)
      return;

    const passed = line.branch();
    passed.mayOvertake ||= !wait?.isLast;
    const call = waiting.fork(undefined);
    const from = Math.max(current, this.#next);
    let lastSet = current;
    let waitingCount = 0;
    this.#next = Infinity;
    try {
      for (const { position, run } of tasksFrom(call, from)) {
        if (waitingCount === MOST_WAITING) {
          [this.#next, this.#barrier] = [position, (from + position) / 2];
          break;
        }
        const journal = new Journal(passed.branch());
        const outcome = rehearse(call, journal, run, () => position >= this.#current);
        if (journal.wait?.until) waitingCount++;
        if (journal.line.mayBeStale && !passed.mayBeStale) lastSet = position;
        passed.merge(journal.line);
        passed.mayOvertake ||= journal.wait !== undefined && !journal.wait.isLast;
        // The loop will most likely end at this error, and needs nothing after it.
        const hasFailed = outcome !== undefined && "error" in outcome;
        if (!hasFailed && !journal.line.isHeldBack) continue;
        [this.#next, this.#barrier] = [position, hasFailed ? position : lastSet];
        break;
      }
    } catch {
      // The text has a syntax error, which the loop will meet in its turn.
    }
    line.merge(passed);
  }

  /** The loop has ended, and needs no more lookups. */
  stop(): void {
    this.#current = Infinity;
  }
}

/** Runs code ahead of its turn, and again after each wait while it is wanted. It gives the outcome, if that is ready. */
export function rehearse(
  call: Call,
  journal: Journal,
  action: (call: Call) => unknown,
  isWanted: () => boolean,
  onOutcome?: (outcome: Outcome) => void,
): Outcome | undefined {
  const outcome = journal.attempt(call, action);
  if (!journal.wait) {
    onOutcome?.(outcome);
    return outcome;
  }
  void journal.wait.until?.then(() => {
    if (isWanted() && !journal.line.run.isOver) rehearse(call, journal, action, isWanted, onOutcome);
  });
  return undefined;
}
