import { PropertyError } from "@propertyhelper/core";
import { type Breaches, dropPromise, type Report } from "./report.js";
import type { Members, Method } from "./syntax-members.js";

/** What is wrong with a result, in words that follow the call, if anything is. */
export type Judge = (result: unknown) => string | false | undefined;

/** One call of a syntax's method. */
interface TrialCall {
  /** How a breach names its input, as in `on an empty file`. */
  input: string;
  args: unknown[];
  judge: Judge;
  /** The input was made up here, so the method may refuse it with a `PropertyError`. */
  mayRefuse?: boolean;
}

const MAY_WAIT: Method[] = ["readSettings", "withoutComments", "claims"];

/** Calls the methods of a syntax, and notes the first breach of each. Later ones mostly have the same cause. */
export class Trial {
  readonly syntax: Members;
  readonly #breaches: Breaches;
  readonly #report: Report;
  readonly #broken = new Set<Method>();

  constructor(syntax: Members, breaches: Breaches) {
    this.syntax = syntax;
    this.#breaches = breaches;
    this.#report = breaches.of(String(syntax.name));
  }

  /** Calls a method, if the syntax has it. It gives the result, if that came at once and has passed. */
  call(method: Method, { input, args, judge, mayRefuse }: TrialCall): unknown {
    const run = this.syntax[method];
    if (typeof run !== "function" || this.#broken.has(method)) return undefined;
    const conclude = (result: unknown): unknown => {
      const fault = judge(result);
      return fault ? this.note(method, `${input} ${fault}`) : result;
    };
    const fail = (error: unknown): void => {
      if (!(mayRefuse && error instanceof PropertyError))
        this.note(method, `${input} threw ${String(error)}`);
    };
    try {
      const result: unknown = run.apply(this.syntax, args);
      if (!dropPromise(result)) return conclude(result);
      if (MAY_WAIT.includes(method)) this.#breaches.waitFor(Promise.resolve(result).then(conclude, fail));
      else this.note(method, `gave a promise: only ${MAY_WAIT.join(", ")} may be async`);
    } catch (error) {
      fail(error);
    }
    return undefined;
  }

  /** The `onWarning` to give to a method. */
  warner(method: Method): (warning: unknown) => void {
    return (warning) => {
      if (!(warning instanceof PropertyError)) this.note(method, "must give onWarning a PropertyError");
    };
  }

  note(method: Method, problem: string): undefined {
    if (!this.#broken.has(method)) this.#report(`${method} ${problem}`);
    this.#broken.add(method);
  }
}

export const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((it) => typeof it === "string");

export const judgeStrings: Judge = (result) => !isStrings(result) && "must give a list of strings";
