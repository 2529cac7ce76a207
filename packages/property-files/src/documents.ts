import { PropertyError } from "@propertyhelper/core";
import type { Entry, PropertyDocument } from "./entry.js";
import { isActive } from "./profiles.js";

/** A file, read but not yet narrowed to the active profiles. */
export interface PropertyFile {
  /** For the errors in its profile expressions. */
  path?: string;
  /** A later one beats an earlier. */
  documents: PropertyDocument[];
}

/**
 * The entries that count, for each of `files`, of which an earlier beats a later. Documents for other profiles are left
 * out, and so is each list that a stronger document or file defines again, and all that is under a stronger `null`.
 */
export function activeEntries(files: readonly PropertyFile[], profiles: readonly string[] = []): Entry[][] {
  const stronger = new Definitions();
  const total = files.reduce((count, file) => count + file.documents.length, 0);
  return files.map((file) => {
    const strongestFirst = activeDocuments(file, profiles).reverse();
    return strongestFirst
      .map((document) => (total > 1 ? stronger.add(document) : document.entries))
      .reverse()
      .flat();
  });
}

function activeDocuments({ path, documents }: PropertyFile, profiles: readonly string[]): PropertyDocument[] {
  try {
    return documents.filter(({ entries }) => isActive(entries, profiles));
  } catch (error) {
    throw error instanceof PropertyError ? error.with({ file: path }) : error;
  }
}

/** What the stronger documents have defined. */
class Definitions {
  /** Every name, and all that a name could be an item of. */
  readonly #paths = new Set<string>();
  readonly #lists = new Set<string>();
  readonly #nulls = new Set<string>();

  /** Adds a weaker document, and gives those of its entries that are neither part of a replaced list nor under a `null`. */
  add({ entries, lists, nulls = [] }: PropertyDocument): Entry[] {
    // In `error.404` the number may be a key like any other, so one side must be a list for certain.
    const own = new Set([...lists, ...entries.flatMap(({ name }) => pathsBefore(name, /\[\d+\]/g))]);
    const isReplaced = (path: string): boolean =>
      this.#lists.has(path) || (own.has(path) && this.#paths.has(path));
    const isRemoved = (name: string): boolean =>
      this.#nulls.size > 0 && pathsBefore(name, /[.[]/g).some((path) => this.#nulls.has(path));
    const kept = entries.filter(
      ({ name }) => !isRemoved(name) && !this.#lists.has(name) && !pathsBefore(name, INDEX).some(isReplaced),
    );
    for (const { name } of entries)
      for (const path of [name, ...pathsBefore(name, INDEX)]) this.#paths.add(path);
    for (const path of own) this.#lists.add(path);
    for (const name of nulls) this.#nulls.add(name);
    return kept;
  }
}

const INDEX = /\.\d+(?=$|[.[])|\[\d+\]/g;

/** No real name has this many steps, and a hostile one would take quadratic time. */
const MOST_STEPS = 32;

function pathsBefore(name: string, index: RegExp): string[] {
  const paths: string[] = [];
  for (const match of name.matchAll(index)) if (paths.push(name.slice(0, match.index)) === MOST_STEPS) break;
  return paths;
}
