import { isPromise, letGo } from "../blame.js";
import type { Call } from "../call.js";
import { INTERRUPTION } from "../driver.js";
import type { AsyncOptions, ExpandOptions } from "../options.js";
import { checkAsyncOptions } from "../usage.js";
import { Answers } from "./answers.js";
import { AsyncDriver } from "./async-driver.js";
import { Job } from "./job.js";
import { codeOf, unwrap } from "./outcome.js";
import { Run } from "./run.js";
import { Slots } from "./slots.js";
import { asyncDriverOf } from "./task.js";

type Options = AsyncOptions & Pick<ExpandOptions, "series">;

const answersOfSeries = new WeakMap<object, Answers>();

/** Runs `task` until it gets through without meeting a promise. `key` tells it from its maker's other async calls. */
export function settle<T>(
  call: Call,
  key: readonly unknown[],
  options: Options | undefined,
  task: (call: Call) => T,
): Promise<T> {
  const action = (call: Call): unknown => {
    const result = task(call);
    // A task that is async itself turns being cut short into a rejection.
    if (isPromise(result)) letGo(result);
    return result;
  };
  const maker = asyncDriverOf(call);
  if (!maker) return outerCall(call, action, options ?? {}) as Promise<T>;
  const result = innerCall(call, maker, key, action, options ?? {});
  if (maker.isAhead || maker.wait) letGo(result);
  return result as Promise<T>;
}

async function outerCall(call: Call, action: (call: Call) => unknown, options: Options): Promise<unknown> {
  checkAsyncOptions(options);
  const { series, concurrency, signal } = options;
  const answers = (series && answersOfSeries.get(series)) || new Answers();
  if (series) answersOfSeries.set(series, answers);
  const run = new Run("in turn", answers, new Slots(concurrency), signal);
  return resultOf(await work(new AsyncDriver(run), call, action));
}

/** A call that an evaluator or a task makes. It shares their answers, and otherwise goes its own way. */
async function innerCall(
  call: Call,
  maker: AsyncDriver,
  key: readonly unknown[],
  action: (call: Call) => unknown,
  options: Options,
): Promise<unknown> {
  checkAsyncOptions(options);
  if (maker.wait) throw INTERRUPTION;
  const { owner } = maker;
  const step = maker.journal.find(call, "call", key, action);
  const driver = step.inner ?? maker.branch();
  step.inner = driver;
  driver.workFor(maker.run.forInnerCall(options), owner);
  const job = await work(driver, call, action);
  if (job.outcome) return resultOf(job);

  // It cannot go on ahead of its turn. A pure evaluator may be asked again, but any other may have kept the promise.
  if (!owner || owner.evaluator.pure) maker.interrupt(undefined, job.blocker);
  step.inner = undefined;
  driver.workFor(new Run("in turn", maker.run.answers, maker.run.slots, options.signal), owner);
  return resultOf(await work(driver, call, action));
}

async function work(driver: AsyncDriver, call: Call, action: (call: Call) => unknown): Promise<Job> {
  const { run } = driver;
  const job = new Job(driver, call, action);
  try {
    run.checkNotAborted();
    const done = job.work();
    if (!job.isOver) await done;
    // An error that says where the call waited is better than one that does not.
    if (codeOf(job.outcome) !== "ABORTED") run.checkNotAborted();
    return job;
  } finally {
    run.end();
  }
}

const resultOf = ({ outcome }: Job): unknown => outcome && unwrap(outcome);
