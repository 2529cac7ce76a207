/** The longest delay that a timer takes, in milliseconds. */
const LONGEST = 2 ** 31 - 1;

/** A signal that ends the wait for async delegates: after `seconds`, or when nothing is left that could answer. */
export function deadline(seconds: number | undefined, onEnd: (undo: () => void) => void): AbortSignal {
  const controller = new AbortController();
  const giveUp = (): void => controller.abort("it can never answer");
  const timer =
    seconds === undefined
      ? undefined
      : setTimeout(
          () => controller.abort(`the timeout of ${seconds} s ran out`),
          Math.min(seconds * 1000, LONGEST),
        ).unref();
  process.on("beforeExit", giveUp);
  onEnd(() => {
    clearTimeout(timer);
    process.off("beforeExit", giveUp);
  });
  return controller.signal;
}

/** Gives what a plugin's promise does, or fails when it is late. The timer keeps the process from ending in silence. */
export function inTime<T>(promise: Promise<T>, seconds: number, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(late()), Math.min(seconds * 1000, LONGEST));
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
