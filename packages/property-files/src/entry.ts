import { type Limits, PropertyError, type ValueSyntax } from "@propertyhelper/core";
import type { Shape } from "@propertyhelper/resolve";
import { mangledPath } from "./misread-values.js";
import { listsAround } from "./paths.js";
import type { Position } from "./source-text.js";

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
  /** In JSON and YAML, if the option `shapes` asks for it. */
  shape?: Shape;
  /** Where its name is written, if the option `places` asks for it. In JSON and YAML that is its last key. */
  nameAt?: Position;
  /** Where the text of its value starts, if the option `places` asks for it. */
  valueAt?: Position;
}

/** A file's entries, or those between two `---` lines. */
export interface PropertyDocument {
  entries: Entry[];
  /** The dotted names of its lists, the empty ones included. */
  lists: string[];
  /** The names whose value is `null`, if it has any. They remove what weaker documents have under them. */
  nulls?: string[];
  /** The dotted names of its maps, if its format nests. They replace a weaker document's single value, and the reverse. */
  maps?: string[];
}

/** The type of a parsed scalar. */
export function typeOf(value: unknown): Shape["type"] {
  const type = typeof value;
  return value === null ? "null" : type === "number" || type === "boolean" ? type : "string";
}

const isInList = (path: Shape["path"]): boolean => path.some((key) => typeof key === "number");

/** Collects the leaves of a nested format under dotted names, within the limits. */
export class Flattener {
  readonly documents: PropertyDocument[] = [];
  readonly #limits: Limits;
  readonly #hasShapes: boolean;
  #characters = 0;
  /** For each list of the document, the index of its first entry. */
  readonly #listStarts = new Map<string, number>();

  constructor(limits: Limits, hasShapes = false) {
    this.#hasShapes = hasShapes;
    this.#limits = limits;
  }

  startDocument(): void {
    this.documents.push({ entries: [], lists: [], maps: [] });
    this.#listStarts.clear();
  }

  /** Drops the items of each list that the document gives again in another spelling, as `a.b` after `b` under `a`. */
  dropRepeatedLists(): void {
    const document = this.documents.at(-1) as PropertyDocument;
    if (document.lists.length === this.#listStarts.size) return;
    document.entries = document.entries.filter(({ name }, index) =>
      listsAround(name).every((list) => index >= (this.#listStarts.get(list) ?? 0)),
    );
  }

  addList(path: readonly (string | number)[], line: number): void {
    // A list inside another goes when that one does.
    if (isInList(path)) return;
    const { lists, entries } = this.documents.at(-1) as PropertyDocument;
    const name = this.#nameOf(path, "", line);
    lists.push(name);
    this.#listStarts.set(name, entries.length);
  }

  addMap(path: Shape["path"], line: number): void {
    if (path.length && !isInList(path)) this.documents.at(-1)?.maps?.push(this.#nameOf(path, "", line));
  }

  /** Refuses to go deeper than the limit. */
  checkDepth(depth: number, line: number): void {
    const limit = this.#limits.depth;
    if (depth > limit)
      throw new PropertyError(
        "LIMIT",
        `The text is nested beyond the depth limit of ${limit}; raise limits.depth if it is meant to be.`,
        { line },
      );
  }

  /** An empty list or map has no value, so only its shape is worth an entry. */
  addEmpty(path: Shape["path"], type: "list" | "map", line: number): void {
    if (this.#hasShapes && path.length) this.add(path, "", line, type);
  }

  addNull(path: Shape["path"]): void {
    const document = this.documents.at(-1) as PropertyDocument;
    document.nulls ??= [];
    document.nulls.push(path.join("."));
  }

  add(path: Shape["path"], value: string, line: number, type: Shape["type"], valueAt?: Position): Entry {
    if (!path.length)
      throw new PropertyError(
        "SYNTAX",
        "The text has no properties; expected names with values, not a single value.",
        { line },
      );
    const entry: Entry = { name: this.#nameOf(path, value, line), value, line };
    if (this.#hasShapes) entry.shape = { path, type };
    if (valueAt) entry.valueAt = valueAt;
    this.documents.at(-1)?.entries.push(entry);
    return entry;
  }

  /** Tells how the value that was added last is written, if that is in double quotes. */
  noteQuoted(written: string): void {
    const entry = this.documents.at(-1)?.entries.at(-1) as Entry;
    const caveat = mangledPath(written.slice(1, -1), entry.name);
    if (caveat) entry.caveat = caveat;
  }

  /** Every name repeats its parents' names, so a small file can flatten to a huge one. */
  #nameOf(path: readonly (string | number)[], value: string, line: number): string {
    const name = path.join(".");
    const limit = this.#limits.characters;
    this.#characters += name.length + value.length;
    if (this.#characters > limit)
      throw new PropertyError(
        "LIMIT",
        `The text, once flattened, is over the characters limit of ${limit}; raise limits.characters if it is meant to be.`,
        { line },
      );
    return name;
  }
}
