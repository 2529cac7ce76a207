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

/** The breaches that one check finds, at once or after a wait. */
export class Breaches {
  readonly #problems = new Set<string>();
  readonly #waiting: Promise<unknown>[] = [];

  /** Gives the function that notes a breach by the delegate or the syntax of this name. */
  of(name: string): Report {
    return (problem) => void this.#problems.add(`${name}: ${problem.replace(/\.$/, "")}.`);
  }

  waitFor(...checks: Promise<unknown>[]): void {
    this.#waiting.push(...checks);
  }

  /** Throws what has been found. If that is nothing yet, it gives a promise for the checks that wait. */
  conclude(): void | Promise<void> {
    if (this.#problems.size)
      throw new PropertyError("DELEGATE", ["The contract is broken.", ...this.#problems].join("\n- "));
    if (this.#waiting.length) return Promise.all(this.#waiting.splice(0)).then(() => this.conclude());
  }
}
