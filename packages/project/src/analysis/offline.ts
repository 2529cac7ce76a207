import type { Delegate, PropertyEvaluator } from "@propertyhelper/core";

/** Stands in a value for what a store would give. */
export const NOT_FETCHED = "<not fetched>";

/**
 * The evaluators that have given a promise, by their config and name. Each analysis makes its delegates anew, so
 * nothing but the process could remember them.
 */
const waiters = new Set<string>();

/** Keeps the evaluators of one project from being asked for what they would have to fetch. */
export class Offline {
  /** The names that such an evaluator might have answered. */
  readonly notFetched = new Set<string>();
  readonly #config: string | undefined;

  constructor(config: string | undefined) {
    this.#config = config;
  }

  /** The delegate to register in place of one. */
  readonly adapt = (delegate: Delegate): Delegate => {
    if (!("evaluate" in delegate) || delegate.sync) return delegate;
    const changes: Partial<PropertyEvaluator> = {
      sync: true,
      evaluate: (name, helper) => this.#ask(delegate, name, () => delegate.evaluate(name, helper)),
    };
    return new Proxy({} as Delegate, {
      has: (_, key) => key in changes || key in delegate,
      get(_, key) {
        const member = Reflect.get(key in changes ? changes : delegate, key);
        return typeof member === "function" ? member.bind(delegate) : member;
      },
    });
  };

  #ask(evaluator: PropertyEvaluator, name: string, evaluate: () => unknown): unknown {
    const key = [this.#config, evaluator.name, evaluator.prefix].join("\0");
    if (!waiters.has(key) && Reflect.get(evaluator.evaluate, Symbol.toStringTag) !== "AsyncFunction") {
      const answer = evaluate();
      if (typeof Object(answer).then !== "function") return answer;
      Promise.resolve(answer).catch(() => {});
      waiters.add(key);
    }
    this.notFetched.add(name);
    // One with no prefix is asked for every name, and must leave the files their say.
    return evaluator.prefix ? NOT_FETCHED : undefined;
  }
}
