import type { Expander, PlaceholderExpander, PropertyExpander } from "../expander.js";

/** An expander of either kind, or of both. */
export type AnyExpander = Expander & Partial<PropertyExpander & PlaceholderExpander>;

/** The expanders in the order of asking, and the way to skip the text that concerns none of them. */
export class ExpanderTable {
  readonly expanders: AnyExpander[] = [];
  /** The one character that starts every placeholder, if there is only one: `indexOf` beats a pattern. */
  readonly trigger: string | undefined;
  /** The two characters, if there are two, as with an opener and a backslash. */
  readonly #pair: string | undefined;
  readonly #pattern: RegExp;
  readonly #byCharacter = new Map<string, readonly AnyExpander[]>();
  #extensions: WeakMap<Expander, ExpanderTable> | undefined;

  constructor(expanders: readonly Expander[]) {
    for (const expander of expanders) {
      const shorter = this.expanders.findIndex((other) => extendsOpener(expander, other));
      this.expanders.splice(shorter < 0 ? this.expanders.length : shorter, 0, expander);
    }
    const triggers = [
      ...new Set(
        expanders
          .map((expander) => expander.triggers)
          .join("")
          .split(""),
      ),
    ].join("");
    const isEverywhere = expanders.some((expander) => !expander.triggers);
    this.trigger = triggers.length === 1 && !isEverywhere ? triggers : undefined;
    this.#pair = triggers.length === 2 && !isEverywhere ? triggers : undefined;
    this.#pattern = RegExp(`[${isEverywhere ? "^" : triggers.replace(/\W/g, "\\$&")}]`, "g");
  }

  /** The expanders that want to be asked at a character. */
  expandersFor(character: string): readonly AnyExpander[] {
    if (character === this.trigger) return this.expanders;
    let found = this.#byCharacter.get(character);
    if (!found) {
      found = this.expanders.filter(({ triggers }) => !triggers || triggers.includes(character));
      this.#byCharacter.set(character, found);
    }
    return found;
  }

  /** The first index at or after `from` where some expander wants to be asked, or -1. */
  nextTrigger(text: string, from: number): number {
    if (this.trigger) return text.indexOf(this.trigger, from);
    this.#pattern.lastIndex = from;
    return this.#pattern.test(text) ? this.#pattern.lastIndex - 1 : -1;
  }

  /** Whether some expander wants to be asked anywhere in `text`. */
  hasTrigger(text: string): boolean {
    const pair = this.#pair;
    return pair
      ? text.includes(pair.charAt(0)) || text.includes(pair.charAt(1))
      : this.nextTrigger(text, 0) >= 0;
  }

  /** The one trigger that occurs in `text`, if the table has just that one or a second which the text lacks. */
  onlyTriggerIn(text: string): string | undefined {
    if (!this.#pair) return this.trigger;
    const [first, second] = [this.#pair.charAt(0), this.#pair.charAt(1)];
    return !text.includes(second) ? first : !text.includes(first) ? second : undefined;
  }

  /** This table with one more expander in front. */
  with(expander: Expander): ExpanderTable {
    this.#extensions ??= new WeakMap();
    const extended = this.#extensions.get(expander) ?? new ExpanderTable([expander, ...this.expanders]);
    this.#extensions.set(expander, extended);
    return extended;
  }
}

/** Whether `other` would take the placeholders of `expander` for its own, as `${` would those of `${{`. */
function extendsOpener({ opener = "" }: Expander, other: Expander): boolean {
  return other.opener !== undefined && opener !== other.opener && opener.startsWith(other.opener);
}
