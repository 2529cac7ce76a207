import type { Delegate } from "./delegate.js";
import type { UnsetPolicy } from "./options.js";
import type { ExpanderTraits } from "./traits.js";

/** A cursor into the text being read. */
export interface ParsePosition {
  index: number;
}

/** Defines a syntax in which a placeholder is just a name. */
export interface PropertyExpander extends ExpanderTraits {
  /**
   * Gives the name in the placeholder at `pos` and moves past it, or gives `undefined`.
   * Moving on without a name is an escape: the text passed over is dropped, and the next character is literal.
   */
  parsePropertyName(text: string, pos: ParsePosition, parser: ParseNextProperty): string | undefined;
}

/** What `parsePropertyName` uses to build a name from the placeholders inside it. */
export interface ParseNextProperty {
  /**
   * Expands the placeholder at `pos` and moves past it, or gives `undefined` if none starts there.
   * `head` is the part of the enclosing name read so far, for `PropertyEvaluator.ignoresRest`.
   */
  parseNextProperty(text: string, pos: ParsePosition, head?: string): string | undefined;
  /** Moves past the placeholder at `pos` without looking anything up, and tells whether there was one. */
  skipNextProperty(text: string, pos: ParsePosition): boolean;
  /** The first index at or after `from` where a placeholder could start, or -1. */
  nextTrigger(text: string, from: number): number;
}

/** Defines a syntax whose placeholders have structure: defaults, filters, or other placeholders. */
export interface PlaceholderExpander extends ExpanderTraits {
  /** Describes what stands at `pos` and moves past it, or gives `undefined`. A string is a name. */
  readPlaceholder(text: string, pos: ParsePosition, reader: PlaceholderReader): Reading | undefined;
}

/** Either kind of expander. */
export type Expander = PropertyExpander | PlaceholderExpander;

/** What an expander found: a name, text to put in place of what it consumed, or an expression. */
export type Reading = string | { literal: string } | Expression;

/** A placeholder that is more than a plain name. */
export interface Expression {
  /** The property that it is about. Parts are expanded and joined. */
  name?: string | readonly Part[];
  /** The parts that `evaluate` may expand. Listing them lets `placeholders` find what they hold. */
  operands?: readonly Part[];
  /** Replaces the expander's `onUnset` for this placeholder. */
  onUnset?: UnsetPolicy;
  /** Gives the value at once, or `undefined` for unset, without side effects. By default the name is looked up. */
  evaluate?(evaluation: Evaluation): unknown;
}

/** A piece of a placeholder: literal text, or a stretch of the template that a `PlaceholderReader` gave. */
export type Part = string | { readonly start: number; readonly end: number };

/** What `readPlaceholder` uses to read the inside of a placeholder. Neither method looks anything up. */
export interface PlaceholderReader extends ParseNextProperty {
  /** The helper's delegates, whose declarations may tell where a name ends. */
  readonly delegates?: readonly Delegate[];
  /** Reads the placeholder or the escape at `pos` and moves past it, or gives `undefined` if none starts there. */
  readNext(text: string, pos: ParsePosition): Part | undefined;
  /** Marks the text between two indexes as a template of its own, which is read only if it is expanded. */
  operand(text: string, start: number, end: number): Part;
}

/** What an expression is evaluated with. The call's values and options apply to its methods. */
export interface Evaluation {
  /** The expression's name, with its parts expanded. */
  name: string;
  /** The key whose value holds the expression, as under `resolveTree`. It is `undefined` in a plain text. */
  owner: string | undefined;
  /** The value of a property, or `undefined` when it is unset. */
  lookup(name: string): unknown;
  /** The text of an operand. It is never read as syntax again. */
  expand(operand: Part): string;
  /** As `expand`, but an operand that is one placeholder gives its value as it is, or `undefined` if that stays unset. */
  value(operand: Part): unknown;
}

/** How a file's format wants one value read by `resolve`, whatever the helper's delegates are. */
export interface ValueSyntax {
  /** The value holds no placeholders. */
  isLiteral?: boolean;
  /** Asked before the helper's expanders. */
  expander?: Expander;
  /** A placeholder for the key itself stands for its earlier value, and is no cycle. */
  seesEarlier?: boolean;
  /** It sees neither the lines below it nor such values in a stronger file, as in Compose. */
  inOrder?: boolean;
}
