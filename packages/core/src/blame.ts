import { isInterruption } from "./driver.js";
import type { Limits } from "./options.js";
import { PropertyError } from "./property-error.js";

/** Turns whatever other people's code threw into a `PropertyError`. A driver's interruption passes through. */
export function blame(cause: unknown, delegate?: string, property?: string): PropertyError {
  if (isInterruption(cause)) throw cause;
  if (cause instanceof PropertyError) {
    return cause.line || cause.owner !== undefined ? cause : cause.with({ delegate, property, ...cause });
  }
  // A pattern that is first used at the end of the stack reports that as a fault of its own.
  const message = String(Object(cause).message ?? cause).replace(
    /^Invalid regular expression: .*: Stack overflow$/s,
    "Maximum call stack size exceeded",
  );
  // With the depth limit raised far enough, the engine's own limit comes first.
  const code = message.includes("call stack") ? "LIMIT" : "DELEGATE";
  const culprit = delegate === undefined ? "A function" : `The delegate "${delegate}"`;
  return new PropertyError(code, `${culprit} failed (${message}).`, { delegate, property, cause });
}

/** Calls a delegate, and blames it for what it throws. */
export function guard<T>(delegate: { name: string }, action: () => T, property?: string): T {
  try {
    return action();
  } catch (error) {
    throw blame(error, delegate.name, property);
  }
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** Keeps a promise that nobody will wait for from ending the process. */
export function letGo(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => {});
}

/** The result of a method that no call waits for. A promise would pass for `true` there, or for a value. */
export function atOnce<T>(method: string, result: T): T {
  if (!isPromise(result)) return result;
  letGo(result);
  throw Error(`${method} gave a promise, which only an evaluator may do`);
}

/** Adds the line and column of the error's offset in `text`, unless it is about another file or value. */
export function locate(error: PropertyError, text: string): PropertyError {
  if (error.file || error.owner !== undefined || error.offset === undefined) return error;
  // Splitting into lines would take more memory than a text of line ends does.
  const before = text.slice(0, error.offset);
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  for (; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return error.with({ line, column: before.length - start + 1 });
}

/** The error for work that has passed one of the limits. */
export function overLimit(name: "depth" | "characters", limits: Limits): PropertyError {
  const what = name === "depth" ? "Placeholders and lookups nest beyond" : "The text grows beyond";
  return new PropertyError("LIMIT", `${what} the ${name} limit of ${limits[name]}.`);
}
