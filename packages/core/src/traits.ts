import type { UnsetPolicy } from "./options.js";

// Nothing is decided by a delegate's name. What others must know of it, it declares here.

/** What every evaluator declares about its answers. */
export interface EvaluatorTraits {
  name: string;
  /** Limits the evaluator to names that start with this. It still receives the whole name. */
  prefix?: string;
  /** Makes its values count as set first: they beat `setNewProperty`, and lose to every other kind of set. */
  overridable?: boolean;
  /** Promises that it only reads, fetches and sets properties, and keeps no state, so an async call may ask it early and again. */
  pure?: boolean;
  /** Promises that it never answers with a promise of its own, so a program can spare itself an async call. */
  sync?: boolean;
  /** Promises that it sets nothing, and that its answer for a name holds until something is set, so it may be kept. */
  steady?: boolean;
  /** Its values are secrets, which messages and explanations mask. */
  secret?: boolean;
  /** The names that it answers whatever a file says. The command warns of a file that sets one. */
  reserved?: readonly string[];
  /**
   * For a name that is an expression of its own, as `a | default: b` is, the properties that it reads, its subject first.
   * It looks nothing up. Evaluators that have it are asked first.
   */
  namesIn?(name: string): readonly string[] | undefined;
}

/** What every expander declares about its syntax. */
export interface ExpanderTraits {
  name: string;
  /** The characters that a placeholder can start with. Without it, the expander is asked at every position. */
  triggers?: string;
  /** The text that opens its placeholders, such as `${`. An expander whose opener extends this one is asked first. */
  opener?: string;
  /** What becomes of its unset placeholders, unless the helper or the call has an `onUnset`. */
  onUnset?: UnsetPolicy;
  /** Makes the values of its placeholders templates, which are expanded in turn. */
  expandsValues?: boolean;
  /** Tells that a name may hold placeholders, as in `${host.${stage}}`, so the first closer does not end it. */
  nests?: boolean;
  /**
   * How far it reads, so that a long text can be expanded in windows. Without it, a text is held whole.
   * `"word"` promises that it never looks across a space, a tab, a line feed or a comma.
   * A `closer` promises the same, except from its `opener` to the first closer, or to the one that is `balanced` with it.
   */
  extent?: "word" | { closer: string; balanced?: boolean };
}
