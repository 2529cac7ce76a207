import type { DelegateList } from "./delegate.js";
import type { PropertyError } from "./property-error.js";

/** Values by name, as a record or a `Map`. */
export type NamedValues<T = unknown> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

/** What becomes of an unset reference. A function gives its replacement, or `undefined` to keep it. */
export type UnsetPolicy = "keep" | "empty" | "throw" | ((name: string) => unknown);

/** The bounds beyond which work stops with a `LIMIT` error. */
export interface Limits {
  /** Depth of nested references, chains of properties, child builds, macros and XML elements. */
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
  /** Defaults to `"keep"`. */
  onUnset?: UnsetPolicy;
  limits?: Partial<Limits>;
}

/** Options of one expansion. */
export interface ExpandOptions {
  /** Overrides the helper's policy. */
  onUnset?: UnsetPolicy;
  /** Applied to each inserted value, and to nothing else. */
  escape?: (value: string) => string;
  /**
   * Receives the error of each failed lookup, with its `offset`, and the reference stays as written.
   * Syntax errors and `LIMIT` still throw.
   */
  onError?: (error: PropertyError) => void;
}

/** Options of a call that may wait. */
export interface AsyncOptions {
  /** Stops the wait with an `ABORTED` error. */
  signal?: AbortSignal;
}

/** What a child helper takes from its parent, besides user properties. */
export interface ChildOptions {
  /** All other properties. Defaults to `true`. */
  inheritAll?: boolean;
  /** References. Defaults to `false`. */
  inheritRefs?: boolean;
}
