import { PropertyError } from "@propertyhelper/core";
import { ASYNC_METHODS, problemInResult, type SyntaxMethod } from "@propertyhelper/resolve";
import { type Breaches, dropPromise, type Report } from "./report.js";

/** A syntax of which nothing is taken on trust. */
export type Members = Readonly<Record<string, unknown>>;

/** What is wrong with a result, in words that follow the call, if anything is. */
export type Judge<Result> = (result: Result) => string | false | undefined;

/** One call of a syntax's method. */
interface TrialCall<Result> {
  /** How a breach names its input, as in `on an empty file`. */
  input: string;
  args: unknown[];
  /** Looks at a result that has the right type. */
  judge?: Judge<Result>;
  /** The input was made up here, so the method may refuse it with a `PropertyError`. */
  mayRefuse?: boolean;
}

/** Calls the methods of a syntax, and notes the first breach of each. Later ones mostly have the same cause. */
export class Trial {
  readonly syntax: Members;
  readonly #breaches: Breaches;
  readonly #report: Report;
  readonly #broken = new Set<SyntaxMethod>();

  constructor(syntax: Members, breaches: Breaches) {
    this.syntax = syntax;
    this.#breaches = breaches;
    this.#report = breaches.of(String(syntax.name));
  }

  /** Calls a method, if the syntax has it. It gives the result, if that came at once and has passed. */
  call<Result>(
    method: SyntaxMethod,
    { input, args, judge, mayRefuse }: TrialCall<Result>,
  ): Result | undefined {
    const run = this.syntax[method];
    if (typeof run !== "function" || this.#broken.has(method)) return undefined;
    const conclude = (result: unknown): Result | undefined => {
      const problem = problemInResult(method, result) ?? judge?.(result as Result);
      return problem ? this.note(method, `${input} ${problem}`) : (result as Result);
    };
    const fail = (error: unknown): void => {
      if (!(mayRefuse && error instanceof PropertyError))
        this.note(method, `${input} threw ${String(error)}`);
    };
    try {
      const result: unknown = run.apply(this.syntax, args);
      if (!dropPromise(result)) return conclude(result);
      if (ASYNC_METHODS.includes(method))
        this.#breaches.waitFor(Promise.resolve(result).then(conclude, fail));
      else this.note(method, `gave a promise: only ${ASYNC_METHODS.join(", ")} may be async`);
    } catch (error) {
      fail(error);
    }
    return undefined;
  }

  /** The `onWarning` to give to a method. */
  warner(method: SyntaxMethod): (warning: unknown) => void {
    return (warning) => {
      if (!(warning instanceof PropertyError)) this.note(method, "must give onWarning a PropertyError");
    };
  }

  note(method: SyntaxMethod, problem: string): undefined {
    if (!this.#broken.has(method)) this.#report(`${method} ${problem}`);
    this.#broken.add(method);
  }
}
