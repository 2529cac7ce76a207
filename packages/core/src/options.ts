import type { DelegateList } from "./delegate.js";
import type { Expander } from "./expander.js";
import type { PropertyError } from "./property-error.js";

/** Values by name, as a record or a `Map`. */
export type NamedValues<T = unknown> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

/** What becomes of an unset placeholder. A function gives its replacement, or `undefined` to keep it. */
export type UnsetPolicy = "keep" | "empty" | "throw" | ((name: string) => unknown);

/** The bounds beyond which work stops with a `LIMIT` error. */
export interface Limits {
  /** Depth of nested placeholders, chains of properties, child builds, macros and XML elements. */
  depth: number;
  /** Characters produced by one call. */
  characters: number;
  /** Size of one input file. */
  fileBytes: number;
}

/** The limits that hold unless an option says otherwise. */
export const DEFAULT_LIMITS: Readonly<Limits> = { depth: 256, characters: 2 ** 27, fileBytes: 2 ** 26 };

/** Options of the `PropertyHelper` constructor. */
export interface HelperOptions {
  /** Lists flatten, and the last delegate is asked first. */
  delegates?: DelegateList;
  /** Set as by `setNewProperty`. */
  properties?: NamedValues;
  references?: NamedValues;
  /** By default each syntax decides, and Ant's keeps the placeholder. */
  onUnset?: UnsetPolicy;
  /** Applied to each inserted value, unless a call has an `escape` of its own. */
  escape?: (value: string) => string;
  limits?: Partial<Limits>;
}

/** Options of one expansion. */
export interface ExpandOptions {
  /** Values for this call alone, as an object or a `Map`. A dotted name is first a key of its own, then a path. */
  values?: object;
  /** Overrides the helper's policy. */
  onUnset?: UnsetPolicy;
  /** Applied to each inserted value, and to nothing else. `false` turns the helper's off. */
  escape?: ((value: string) => string) | false;
  /**
   * Receives the error of each failed lookup, with its `offset`, and the placeholder stays as written.
   * Syntax errors, `LIMIT` and `ABORTED` still throw.
   */
  onError?: (error: PropertyError) => void;
  /** Hears of each unset placeholder that is kept or dropped, as against one that is an error or is replaced. */
  onMissing?: (missing: Missing) => void;
  /** Receives the start of a long result piece by piece, so that it need not be held whole. The call gives the rest. */
  onChunk?: (chunk: string) => void;
  /** One more expander for this text, asked before the helper's. */
  expander?: Expander;
  /** Stands between this call and the helper's properties. */
  scope?: Scope;
  /** Any object. Calls that are given it one after the other share async answers and the `characters` limit, as one text would. */
  series?: object;
}

/** A placeholder whose property is unset. */
export interface Missing {
  property: string;
  /** The placeholder as written. */
  reference: string;
  /** Its index in the text. */
  offset: number;
}

/** Answers the lookups of one call, those of its evaluators included, as `resolve` does for a file's other keys. */
export interface Scope {
  /** The key whose value the call fills. An expression gets it as its `owner`. */
  readonly owner?: string;
  lookup(request: ScopeRequest): unknown;
  /** Tells that a value which it gave is expanded already, so that no syntax expands it again. */
  isExpanded?(name: string, value: unknown): boolean;
}

/** A lookup, as a scope gets it. */
export interface ScopeRequest {
  name: string;
  /** It is false where an evaluator asks. */
  isPlaceholder: boolean;
  /** An async call makes it ahead of its turn, only to start lookups early, so it must leave no trace. */
  isGuess: boolean;
  /** Gives the helper's own answer for a name. */
  ask(name: string): unknown;
}

/** Options of a call that may wait. */
export interface AsyncOptions {
  /** Stops the wait with an `ABORTED` error. */
  signal?: AbortSignal;
  /** How many lookups may be under way at once, besides an evaluator's own. By default there is no bound. */
  concurrency?: number;
}

/** What a child helper takes from its parent, besides user properties. */
export interface ChildOptions {
  /** All other properties. Defaults to `true`. */
  inheritAll?: boolean;
  /** References. Defaults to `false`. */
  inheritRefs?: boolean;
}
