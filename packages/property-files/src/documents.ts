import { PropertyError } from "@propertyhelper/core";
import type { Entry, PropertyDocument } from "./entry.js";
import { branchesAround, listsAround, pathsBefore } from "./paths.js";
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
 * out, and so is what a stronger document or file replaces: a list, a value of another kind, and all under a `null`.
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
  /** What JSON and YAML have as maps, and what as lists or single values. */
  readonly #maps = new Set<string>();
  readonly #noMaps = new Set<string>();

  /** Adds a weaker document, and gives those of its entries that nothing stronger has replaced. */
  add(document: PropertyDocument): Entry[] {
    const { entries, lists, nulls = [] } = document;
    // In `error.404` the number may be a key like any other, so one side must be a list for certain.
    const own = new Set([...lists, ...entries.flatMap(({ name }) => pathsBefore(name, /\[\d+\]/g))]);
    const isReplaced = (path: string): boolean =>
      this.#lists.has(path) || (own.has(path) && this.#paths.has(path));
    const isRemoved = (name: string): boolean =>
      this.#nulls.size > 0 && branchesAround(name).some((path) => this.#nulls.has(path));
    const kept = this.#inOneKind(document).filter(
      ({ name }) => !isRemoved(name) && !this.#lists.has(name) && !listsAround(name).some(isReplaced),
    );
    for (const { name } of entries) for (const path of [name, ...listsAround(name)]) this.#paths.add(path);
    for (const path of own) this.#lists.add(path);
    for (const name of nulls) this.#nulls.add(name);
    return kept;
  }

  /** Leaves out a map where a stronger document has a list or a single value, and the reverse. Two maps are merged. */
  #inOneKind({ entries, lists, maps }: PropertyDocument): Entry[] {
    if (!maps) return entries;
    const ownMaps = new Set(maps);
    // A placeholder may stand for a map.
    const singles = entries.filter(({ name, value }) => !ownMaps.has(name) && !/[${]/.test(value));
    const noMaps = [...lists, ...singles.map(({ name }) => name)];
    const lost = new Set([
      ...maps.filter((name) => this.#noMaps.has(name)),
      ...noMaps.filter((name) => this.#maps.has(name)),
    ]);
    // What has lost here has still replaced what is weaker, which must not come back.
    for (const name of maps) this.#maps.add(name);
    for (const name of noMaps) this.#noMaps.add(name);
    if (!lost.size) return entries;
    return entries.filter(({ name }) => ![name, ...branchesAround(name)].some((path) => lost.has(path)));
  }
}
