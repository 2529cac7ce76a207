import { PropertyError } from "@propertyhelper/core";

/** Notes one breach of the contract. */
export type Report = (problem: string) => void;

/** Notes what a call threw, unless it is a `PropertyError`, which is how a delegate refuses bad input. */
export function reportCrash(error: unknown, call: string, report: Report): undefined {
  if (!(error instanceof PropertyError)) report(`${call} threw ${String(error)}`);
}

/** The result of a call, or `undefined` if it threw. */
export function attempt<T>(call: string, report: Report, run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    return reportCrash(error, call, report);
  }
}

/** Tells whether a result is a promise, and if so keeps its rejection from ending the process. */
export function dropPromise(result: unknown): boolean {
  const isPromise = typeof Object(result).then === "function";
  if (isPromise) Promise.resolve(result).catch(() => {});
  return isPromise;
}
