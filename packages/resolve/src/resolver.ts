import {
  type ErrorDetails,
  type LookupEvent,
  PropertyError,
  type PropertyHelper,
} from "@propertyhelper/core";

/** Something whose value may refer to others of its kind. */
export interface Key {
  name: string;
  place?: Pick<ErrorDetails, "file" | "line">;
  /** The lookups that its value was built from. */
  uses?: LookupEvent[];
  /** Set once it is resolved. `height` is the length of the longest chain that it starts. */
  result?: { value: unknown; height: number };
}

/** What a set of properties and a tree do differently. */
export interface Rules<K extends Key> {
  /** Answers a lookup made while `current` is being resolved; `ask` asks the helper. */
  lookup(name: string, isReference: boolean, ask: (name: string) => unknown, current: K | undefined): unknown;
  /** Works out a key's value, expanding with `view`. */
  compute(key: K, view: PropertyHelper): unknown;
}

/** Resolves each key once, on demand, and stops at cycles and limits. */
export class Resolver<K extends Key> {
  readonly #rules: Rules<K>;
  readonly #stack: { key: K; height: number }[] = [];
  readonly #open = new Set<K>();
  /** Keys that failed or must wait. Trying a shared key again for each of its users takes exponential time. */
  readonly #failures = new Map<K, unknown>();
  #placed: PropertyError | undefined;
  #spent = 0;
  #inPass = false;
  #view: PropertyHelper;

  constructor(helper: PropertyHelper, rules: Rules<K>) {
    const resolver = this;
    this.#rules = rules;
    this.#view = Object.create(helper);
    this.#view.getProperty = function (this: PropertyHelper, name, isReference = false) {
      const outer = resolver.#view;
      const current = resolver.#stack.at(-1)?.key;
      const ask = (asked: string): unknown => {
        const value = helper.getProperty.call(this, asked, isReference);
        name = asked;
        return value;
      };
      // An async evaluator's helper carries its depth, which the keys that it reaches must keep.
      resolver.#view = this;
      try {
        const value = rules.lookup(name, isReference, ask, current);
        current?.uses?.push({ name, value });
        return value;
      } finally {
        resolver.#view = outer;
        if (!current && !resolver.#inPass) resolver.#failures.clear();
      }
    };
  }

  /** The values of the topmost keys. An async call repeats this until no key has to wait. */
  pass(keys: Iterable<K>): unknown[] {
    this.#inPass = true;
    try {
      return this.valuesOf(keys);
    } finally {
      this.#inPass = false;
      this.#failures.clear();
    }
  }

  /** The values of `keys`. One that has to wait does not hold up the lookups of the others. */
  valuesOf(keys: Iterable<K>): unknown[] {
    let waiting: unknown;
    const values = Array.from(keys, (key) => {
      try {
        return this.valueOf(key);
      } catch (thrown) {
        if (thrown instanceof Error) throw thrown;
        waiting = thrown;
        return undefined;
      }
    });
    if (waiting) throw waiting;
    return values;
  }

  /** The value of `key`, as part of whichever key is being resolved. */
  valueOf(key: K): unknown {
    if (this.#open.has(key)) throw this.cycleTo(key);
    if (this.#failures.has(key)) throw this.#failures.get(key);
    const { depth } = this.#view.limits;
    // Counting the chain below a finished key makes the limit the same in any order of keys.
    if (this.#stack.length + (key.result?.height ?? 1) > depth) {
      throw new PropertyError("LIMIT", `a chain of properties is over the depth limit of ${depth}`);
    }
    key.result ??= this.#resolve(key);
    const user = this.#stack.at(-1);
    if (user) user.height = Math.max(user.height, key.result.height + 1);
    return key.result.value;
  }

  /** The error for a reference to `key` from inside itself. */
  cycleTo(key: K): PropertyError {
    const path = this.#stack.map((frame) => frame.key);
    const names = [...path.slice(path.indexOf(key)), key].map(({ name }) => name);
    return new PropertyError("CIRCULAR", `circular definition ${names.join(" -> ")}`, { property: key.name });
  }

  /** Counts characters against the limit of the whole call. */
  spend(characters: number): void {
    const limit = this.#view.limits.characters;
    this.#spent += characters;
    if (this.#spent > limit) throw new PropertyError("LIMIT", `over the characters limit of ${limit}`);
  }

  #resolve(key: K): { value: unknown; height: number } {
    const frame = { key, height: 1 };
    this.#stack.push(frame);
    this.#open.add(key);
    key.uses &&= [];
    try {
      const value = this.#rules.compute(key, this.#view);
      return { value, height: frame.height };
    } catch (thrown) {
      const failure =
        thrown instanceof PropertyError || thrown instanceof RangeError ? this.#place(thrown, key) : thrown;
      this.#failures.set(key, failure);
      throw failure;
    } finally {
      this.#open.delete(key);
      this.#stack.pop();
    }
  }

  /** An error belongs to the innermost key, whatever the expansions that it passed through made of it. */
  #place(error: PropertyError | RangeError, key: K): PropertyError {
    if (!(error instanceof PropertyError))
      return new PropertyError("LIMIT", "the chain is too deep for the stack");
    if (this.#placed?.reason !== error.reason) {
      const place = key.place?.file && !error.file ? { ...key.place, column: undefined } : {};
      const details = { ...error, ...place, property: error.property ?? key.name };
      this.#placed = new PropertyError(error.code, `in the value of "${key.name}": ${error.reason}`, details);
    }
    return this.#placed;
  }
}
