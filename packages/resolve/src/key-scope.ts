import {
  type ErrorDetails,
  Lazy,
  type Limits,
  type LookupEvent,
  once,
  PropertyError,
  type PropertyHelper,
  type Scope,
  type ScopeRequest,
} from "@propertyhelper/core";
import type { ErrorMasker } from "./error-masker.js";
import { RelativeNames } from "./relative-names.js";

/** Something whose value may refer to others of its kind. */
export interface Key {
  name: string;
  /** Its value, as it is written. */
  raw?: unknown;
  /** Its name is only for messages, as that of a tree's root is. */
  isNameless?: boolean;
  place?: Pick<ErrorDetails, "file" | "line">;
  /** Set once it is resolved. */
  result?: Result;
  lazyResult?: Lazy<Result>;
}

interface Result {
  value: unknown;
  /** The length of the longest chain that it starts. */
  height: number;
  /** The lookups that it was built from. */
  uses: LookupEvent[];
}

/** What a set of properties and a tree do differently. */
export interface Rules<K extends Key> {
  /** Answers a lookup made in `scope`. */
  lookup(scope: KeyScope<K>, request: ScopeRequest): unknown;
  /** The name that a lookup stands for, if that is not the one asked for. */
  fullName?(request: ScopeRequest): string;
  /** Works out a key's value, expanding it in `scope`. */
  compute(key: K, scope: KeyScope<K>): unknown;
}

/** What the scopes of one call share. */
interface Shared<K extends Key> {
  rules: Rules<K>;
  limits: Limits;
  masker: ErrorMasker;
  relativeNames: RelativeNames;
  spent: number;
}

/** The scope in which one key's value is expanded. It resolves the keys that this needs, each once. */
export class KeyScope<K extends Key> implements Scope {
  /** `undefined` in the scope that a call starts from. */
  readonly key: K | undefined;
  /** It is expanded ahead of its turn, and nothing that it finds is final. */
  readonly isGuess: boolean;
  readonly uses: LookupEvent[] = [];
  readonly #shared: Shared<K>;
  readonly #user: KeyScope<K> | undefined;
  readonly #depth: number;
  #height = 1;
  #given: Set<unknown> | undefined;

  static root<K extends Key>(rules: Rules<K>, helper: PropertyHelper, masker: ErrorMasker): KeyScope<K> {
    const shared = {
      rules,
      limits: helper.limits,
      masker,
      relativeNames: new RelativeNames(helper),
      spent: 0,
    };
    return new KeyScope(shared, undefined, undefined, false);
  }

  private constructor(
    shared: Shared<K>,
    key: K | undefined,
    user: KeyScope<K> | undefined,
    isGuess: boolean,
  ) {
    this.#shared = shared;
    this.key = key;
    this.#user = user;
    this.isGuess = isGuess;
    this.#depth = user ? user.#depth + 1 : 0;
  }

  lookup(request: ScopeRequest): unknown {
    if (request.isGuess && !this.isGuess)
      return new KeyScope(this.#shared, this.key, this.#user, true).lookup(request);
    const value = this.#shared.rules.lookup(this, request);
    if (this.key) this.#addUse(request, value);
    return value;
  }

  #addUse(request: ScopeRequest, value: unknown): void {
    const use = { name: this.#shared.rules.fullName?.(request) ?? request.name, value };
    this.uses.push(use);
    this.#shared.masker.hear(use);
  }

  get owner(): string | undefined {
    return this.key?.isNameless ? undefined : this.key?.name;
  }

  isExpanded(_name: string, value: unknown): boolean {
    return this.#given?.has(value) === true;
  }

  /** The value of another key, as part of this one. */
  resolve(key: K): unknown {
    if (!key.result) this.#checkCycle(key);
    this.#checkChain(1);
    key.lazyResult ??= new Lazy();
    const { value, height } = key.result ?? key.lazyResult.get(this.#compute.bind(this, key));
    // Counting the chain below a finished key makes the limit the same in any order of keys.
    this.#checkChain(height);
    this.#height = Math.max(this.#height, height + 1);
    this.#given ??= new Set();
    this.#given.add(value);
    return value;
  }

  /** The error for a placeholder that leads back to `key`. */
  cycleTo(key: K): PropertyError {
    const names = [key.name];
    for (let scope: KeyScope<K> | undefined = this; scope?.key; scope = scope.#user) {
      names.unshift(scope.key.name);
      if (scope.key === key) break;
    }
    return new PropertyError("CIRCULAR", `There is a circular definition ${names.join(" -> ")}.`, {
      property: key.name,
    });
  }

  /** Counts characters against the limit of the whole call. */
  spend(characters: number): void {
    const shared = this.#shared;
    const spent = shared.spent + characters;
    if (!this.isGuess) shared.spent = spent;
    const limit = shared.limits.characters;
    if (spent > limit)
      throw new PropertyError(
        "LIMIT",
        `The result is over the characters limit of ${limit}; raise limits.characters if it is meant to be.`,
      );
  }

  #checkCycle(key: K): void {
    for (let scope: KeyScope<K> | undefined = this; scope; scope = scope.#user) {
      if (scope.key === key) throw this.cycleTo(key);
    }
  }

  #checkChain(height: number): void {
    const { depth } = this.#shared.limits;
    if (this.#depth + height <= depth) return;
    throw new PropertyError(
      "LIMIT",
      `A chain of properties is over the depth limit of ${depth}; raise limits.depth if it is meant to be.`,
    );
  }

  #compute(key: K, isGuess: boolean): Result {
    const scope = once(() => new KeyScope(this.#shared, key, this, isGuess));
    try {
      const value = this.#shared.rules.compute(key, scope);
      const result = { value, height: scope.#height, uses: scope.uses };
      if (!isGuess) key.result = result;
      return result;
    } catch (error) {
      throw placed(error, key, this.#shared);
    }
  }
}

/** An error belongs to the innermost key, which is its `owner` from then on. */
function placed<K extends Key>(error: unknown, key: K, { masker, relativeNames }: Shared<K>): unknown {
  if (error instanceof RangeError)
    return new PropertyError("LIMIT", "A chain of properties is over the limit of the stack; shorten it.");
  if (!(error instanceof PropertyError) || error.owner !== undefined) return error;
  const place = key.place?.file && !error.file ? { ...key.place, column: undefined } : {};
  const masked = masker.mask(key.isNameless ? error : relativeNames.inFull(error, key), key);
  const details = { ...masked, ...place, property: masked.property ?? key.name, owner: key.name };
  return new PropertyError(
    error.code,
    `The value of "${key.name}" cannot be filled. ${masked.reason}`,
    details,
  );
}
