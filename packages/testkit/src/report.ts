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
