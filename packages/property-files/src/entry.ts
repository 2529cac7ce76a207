import { type Limits, PropertyError } from "@propertyhelper/core";

/** One property as a file gives it, with its references unexpanded. */
export interface Entry {
  name: string;
  value: string;
  /** Where it starts, from 1. */
  line: number;
}

/** Collects the leaves of a nested format under dotted names, within the limits. */
export class Flattener {
  readonly entries: Entry[] = [];
  readonly #limits: Limits;
  #characters = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Refuses to go deeper than the limit. */
  checkDepth(depth: number, line: number): void {
    const limit = this.#limits.depth;
    if (depth > limit)
      throw new PropertyError("LIMIT", `nested beyond the depth limit of ${limit}`, { line });
  }

  /** Every name repeats its parents' names, so a small file can flatten to a huge one. */
  add(path: readonly (string | number)[], value: string, line: number): void {
    if (!path.length)
      throw new PropertyError("SYNTAX", "expected names with values, not a single value", { line });
    const name = path.join(".");
    const limit = this.#limits.characters;
    this.#characters += name.length + value.length;
    if (this.#characters > limit)
      throw new PropertyError("LIMIT", `over the characters limit of ${limit}`, { line });
    this.entries.push({ name, value, line });
  }
}
