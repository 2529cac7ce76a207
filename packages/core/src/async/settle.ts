import type { Call } from "../call.js";
import type { AsyncOptions } from "../options.js";
import { PropertyError } from "../property-error.js";
import { checkAsyncOptions } from "../usage.js";
import { type Deed, Journal, type Outcome, unwrap } from "./journal.js";
import { Line } from "./line.js";
import { rehearse } from "./look-ahead.js";
import type { Reply } from "./reply.js";
import { createLatch, isPromise, Run } from "./run.js";

/** Runs `task` until it gets through without meeting a promise. Inside an evaluator, it joins that evaluator's call. */
export function settle<T>(
  call: Call,
  subject: unknown,
  task: (call: Call) => T,
  options?: AsyncOptions,
): Promise<T> {
  const deed: Deed = { kind: "settle", subject, action: (call) => handled(task(call)) };
  const reply = call.journal?.reply;
  if (reply?.isPending) return join(call, reply, deed, options ?? {}) as Promise<T>;
  return call.once("run", subject, (call) => run(call.fork(undefined), deed, options ?? {})) as Promise<T>;
}

/** A task that is async itself turns being cut short into a rejection, which nobody will ask for. */
function handled(result: unknown): unknown {
  if (isPromise(result)) result.then(undefined, () => {});
  return result;
}

async function run(call: Call, { action }: Deed, options: AsyncOptions): Promise<unknown> {
  checkAsyncOptions(options);
  const shared = new Run(options.concurrency ?? Infinity);
  const journal = new Journal(new Line(shared, false));
  try {
    checkNotAborted(options.signal);
    while (!options.signal?.aborted) {
      const outcome = journal.attempt(call, action);
      if (!journal.wait) return unwrap(outcome);
      await firstOf([journal.wait.until], options.signal);
    }
    // One more run leads to the lookup that is late, and so gives the error its place.
    shared.abort = abortedBy(options.signal);
    const outcome = journal.attempt(call, action);
    throw "error" in outcome && Object(outcome.error).code === "ABORTED" ? outcome.error : shared.abort;
  } finally {
    shared.end();
  }
}

/** An evaluator's calls take turns, as they would if none had to wait. */
function join(call: Call, reply: Reply, deed: Deed, options: AsyncOptions): Promise<unknown> {
  const earlier = reply.lastSubCall;
  const done = createLatch();
  reply.lastSubCall = done.opened;
  return runJoined(call, reply, deed, options, earlier).finally(() => {
    if (reply.lastSubCall === done.opened) reply.lastSubCall = undefined;
    done.open();
  });
}

async function runJoined(
  origin: Call,
  reply: Reply,
  deed: Deed,
  options: AsyncOptions,
  earlier: Promise<unknown> | undefined,
): Promise<unknown> {
  checkAsyncOptions(options);
  let { journal } = reply;
  let step = journal.open(origin, deed);
  const { run } = journal.line;
  if (earlier && !step.outcome) {
    const ahead = new Journal(journal.line.branch());
    ahead.line.mayOvertake = true;
    rehearse(reply.callFor(origin), ahead, deed.action, () => !step.inner && !step.outcome);
    await earlier;
  }
  for (;;) {
    checkNotAborted(options.signal);
    if (run.isOver) throw new PropertyError("ABORTED", "The call that needed this lookup has ended.");
    const call = reply.callFor(origin);
    if (journal !== reply.journal) [journal, step] = [reply.journal, reply.journal.open(call, deed)];
    const wait = journal.advance(call, step);
    if (!wait) return unwrap(step.outcome as Outcome);
    await firstOf([wait.until, journal.line.isAhead ? reply.turn : undefined, run.ended], options.signal);
  }
}

/** Waits for one of the promises, or for the signal. */
async function firstOf(
  promises: (Promise<unknown> | undefined)[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const { opened, open } = createLatch();
  for (const promise of promises) void promise?.then(open);
  signal?.addEventListener("abort", open);
  if (!signal?.aborted) await opened;
  signal?.removeEventListener("abort", open);
}

function checkNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortedBy(signal);
}

const abortedBy = ({ reason }: AbortSignal): PropertyError =>
  new PropertyError("ABORTED", "The call was aborted.", { cause: reason });
