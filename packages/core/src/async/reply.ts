import { Call } from "../call.js";
import type { PropertyEvaluator } from "../delegate.js";
import { PropertyError } from "../property-error.js";
import type { PropertyHelper } from "../property-helper.js";
import { createView, type Seat } from "../view.js";
import { type Journal, type Outcome, type Step, unwrap, type Wait } from "./journal.js";
import { createLatch, isPromise, type Latch } from "./run.js";

/** An evaluator that reads a counter never gives a reply that holds twice, and trying them all would be quadratic. */
const MOST_REPLIES_PER_NAME = 8;

/** One run of an evaluator for one name, and what it read and set on the way. Other lookups may share it. */
export class Reply implements Seat {
  /** The call that it works for. */
  call: Call;
  /** The record of the evaluator's steps. */
  journal: Journal;
  outcome: Outcome | undefined;
  /** What cut it short. It then has no outcome. */
  wait: Wait | undefined;
  hasStarted = false;
  /** It came without a promise, so it answers one lookup and no more. */
  isSingleUse = false;
  /** The evaluator's last call that may wait. Its next one goes after that. */
  lastSubCall: Promise<unknown> | undefined;
  readonly #evaluator: PropertyEvaluator;
  readonly #name: string;
  #done: Latch | undefined;
  #turn: Latch | undefined;
  #holdsSlot = false;
  /** For each child helper that the evaluator made, the one that was made when its steps were done again. */
  #standIns: ReadonlyMap<unknown, PropertyHelper> | undefined;

  constructor(call: Call, evaluator: PropertyEvaluator, name: string) {
    this.call = call;
    this.journal = call.journal as Journal;
    this.#evaluator = evaluator;
    this.#name = name;
  }

  get isPending(): boolean {
    return !this.outcome && !this.wait;
  }

  /** The evaluator left the name to the next. */
  get hasPassed(): boolean {
    return this.outcome !== undefined && "value" in this.outcome && this.outcome.value == null;
  }

  /** Fulfilled when it is no longer pending. */
  get done(): Promise<void> {
    this.#done ??= createLatch();
    return this.#done.opened;
  }

  /** Fulfilled when the main line adopts it. */
  get turn(): Promise<void> {
    this.#turn ??= createLatch();
    return this.#turn.opened;
  }

  /** Runs the evaluator. */
  start(): void {
    const { journal } = this;
    const { run } = journal.line;
    const evaluator = this.#evaluator;
    this.hasStarted = true;
    journal.reply = this;
    const outcome = journal.attempt(this.call, () => evaluator.evaluate(this.#name, createView(this)));
    if ("value" in outcome && isPromise(outcome.value)) {
      run.hasMetPromise = true;
      run.learn(evaluator, "promises");
      this.#list();
      Promise.resolve(outcome.value).then(
        (value) => this.#finish({ value }),
        (error) => this.#finish({ error }),
      );
      return;
    }
    this.isSingleUse = true;
    if (journal.line.isAhead) this.#list();
    this.#finish(outcome);
    if (journal.wait?.until) run.learn(evaluator, "waits for others");
    else if (journal.taken.some(({ kind }) => kind.startsWith("set"))) run.learn(evaluator, "sets");
    else if (!journal.wait) run.learn(evaluator, this.hasPassed ? "passes" : "answers");
  }

  /** Runs the evaluator ahead of its turn, as soon as `concurrency` allows. */
  startInSlot(): void {
    const { run } = this.journal.line;
    const start = (): void => {
      this.#holdsSlot = true;
      if (this.isPending && !run.isOver) this.start();
      else this.#freeSlot();
    };
    const slot = run.takeSlot();
    if (slot) this.#list();
    if (slot) void slot.then(start);
    else start();
  }

  /** Gives up a reply that has not started, for a line that can ask the evaluator at once. */
  cancel(): void {
    this.wait = { until: undefined, isLast: false };
    this.#unlist();
    this.#done?.open();
  }

  /**
   * Does its steps again for another call, as the evaluator would, and tells whether each ends the same.
   * If so and that call is the main line's, it is adopted: the steps that it has yet to take then count.
   */
  holdsFor(call: Call): boolean {
    const [ownCall, ownStandIns] = [this.call, this.#standIns];
    let isAdopted = false;
    // The steps may use the evaluator's view, which has to show the other call meanwhile.
    this.call = call;
    try {
      if (!this.journal.taken.every((step) => this.#endsTheSame(step))) return false;
      if (!call.isAhead && this.isSingleUse) this.#unlist();
      isAdopted = !call.isAhead && this.isPending;
    } finally {
      if (!isAdopted) [this.call, this.#standIns] = [ownCall, ownStandIns];
    }
    if (isAdopted) this.#moveTo(call.journal as Journal);
    return true;
  }

  /** The call for one of the evaluator's steps, as it would be made now. */
  callFor({ helper, isLent }: Pick<Step, "helper" | "isLent">): Call {
    return new Call(isLent ? this.call.helper : this.standIn(helper), this.call, isLent ? this.call : null);
  }

  standIn(child: PropertyHelper): PropertyHelper {
    const next = this.#standIns?.get(child);
    return next ? this.standIn(next) : child;
  }

  #endsTheSame(step: Step): boolean {
    const call = this.callFor(step);
    const journal = this.call.journal as Journal;
    // A helper that the evaluator built from nothing holds only what its other steps gave it.
    const isPrivate =
      !step.isLent && call.helper === step.helper && journal.line.run.ownStores.has(call.store);
    if (!step.outcome || isPrivate) return true;
    const again = journal.open(call, step);
    const wait = journal.advance(call, again);
    if (wait) journal.suspend(wait.until);
    if (step.kind !== "child") return isSame(step.outcome, again.outcome as Outcome);
    const child = unwrap(again.outcome as Outcome) as PropertyHelper;
    this.#standIns = new Map(this.#standIns).set(unwrap(step.outcome), child);
    return true;
  }

  #moveTo(journal: Journal): void {
    this.journal = journal;
    journal.reply = this;
    this.#freeSlot();
    this.#turn?.open();
  }

  #finish(outcome: Outcome): void {
    this.wait = this.journal.wait;
    if (this.wait) this.#unlist();
    else this.outcome = outcome;
    // An evaluator may keep its view, which from now on is a helper like any other.
    this.call = this.call.fork(undefined);
    this.#freeSlot();
    this.#done?.open();
  }

  #freeSlot(): void {
    if (this.#holdsSlot) this.journal.line.run.freeSlot();
    this.#holdsSlot = false;
  }

  #list(): void {
    this.#relist([this]);
  }

  #unlist(): void {
    this.#relist([]);
  }

  #relist(first: Reply[]): void {
    const { run } = this.journal.line;
    const others = run.repliesTo(this.#evaluator, this.#name).filter((reply) => reply !== this);
    run.setReplies(this.#evaluator, this.#name, [...first, ...others].slice(0, MOST_REPLIES_PER_NAME));
  }
}

function isSame(first: Outcome, second: Outcome): boolean {
  if ("value" in first) return "value" in second && isSameValue(first.value, second.value);
  if (!("error" in second)) return false;
  const [before, now] = [first.error, second.error];
  return before instanceof PropertyError && now instanceof PropertyError
    ? before.message === now.message
    : before === now;
}

function isSameValue(first: unknown, second: unknown): boolean {
  if (!Array.isArray(first) || !Array.isArray(second)) return Object.is(first, second);
  return first.length === second.length && first.every((item, index) => Object.is(item, second[index]));
}
