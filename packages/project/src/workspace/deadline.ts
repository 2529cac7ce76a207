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
