import { type Limits, PropertyError, type ValueSyntax } from "@propertyhelper/core";

/** One property as a file gives it, with its placeholders unexpanded. */
export interface Entry {
  name: string;
  value: string;
  /** Where it starts, from 1. */
  line: number;
  /** How to read the value, where the format says so. Pass the whole entry to `resolveAll` or `setAll`. */
  syntax?: ValueSyntax;
  /** A warning for whoever uses this value. `setAll` passes it to `onWarning`, unless the entry loses. */
  caveat?: string;
}

/** A file's entries, or those between two `---` lines. */
export interface PropertyDocument {
  entries: Entry[];
  /** The dotted names of its lists, the empty ones included. */
  lists: string[];
}

/** Collects the leaves of a nested format under dotted names, within the limits. */
export class Flattener {
  readonly documents: PropertyDocument[] = [];
  readonly #limits: Limits;
  #characters = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  startDocument(): void {
    this.documents.push({ entries: [], lists: [] });
  }

  addList(path: readonly (string | number)[], line: number): void {
    // A list inside another goes when that one does.
    if (path.every((key) => typeof key === "string"))
      this.documents.at(-1)?.lists.push(this.#nameOf(path, "", line));
  }

  /** Refuses to go deeper than the limit. */
  checkDepth(depth: number, line: number): void {
    const limit = this.#limits.depth;
    if (depth > limit)
      throw new PropertyError("LIMIT", `nested beyond the depth limit of ${limit}`, { line });
  }

  add(path: readonly (string | number)[], value: string, line: number): void {
    if (!path.length)
      throw new PropertyError("SYNTAX", "expected names with values, not a single value", { line });
    this.documents.at(-1)?.entries.push({ name: this.#nameOf(path, value, line), value, line });
  }

  /** Every name repeats its parents' names, so a small file can flatten to a huge one. */
  #nameOf(path: readonly (string | number)[], value: string, line: number): string {
    const name = path.join(".");
    const limit = this.#limits.characters;
    this.#characters += name.length + value.length;
    if (this.#characters > limit)
      throw new PropertyError("LIMIT", `over the characters limit of ${limit}`, { line });
    return name;
  }
}
