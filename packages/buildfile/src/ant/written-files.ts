import { dirname, extname } from "node:path";
import type { Uncertainty } from "../api/place.js";
import type { PathPattern } from "../api/task.js";
import { ancestry } from "./ancestry.js";

/** Every read tries the patterns of each folder above it. A folder with more counts as written as a whole. */
const MOST_PATTERNS = 64;

/** What a read depends on. */
interface Reading {
  isMissing: boolean;
  /** What is in a folder matters too. */
  orBelow?: boolean;
}

/** The paths that skipped tasks would have changed, where the disk as it is tells nothing sure. */
export class WrittenFiles {
  readonly #trees = new Map<string, Uncertainty>();
  readonly #folders = new Map<string, Uncertainty>();
  /** By the folder that their prefix ends in. */
  readonly #patterns = new Map<string, (PathPattern & { cause: Uncertainty })[]>();

  /** A file or a folder with all that is in it, or any that fits a pattern. */
  add(path: string | PathPattern, cause: Uncertainty): void {
    if (typeof path === "string") {
      this.#trees.set(path, cause);
      this.addFolder(dirname(path), cause);
      return;
    }
    const folder = dirname(`${path.prefix}x`);
    const others = (this.#patterns.get(folder) ?? []).filter(
      ({ prefix, suffix, onlyNew }) =>
        prefix !== path.prefix || suffix !== path.suffix || onlyNew !== path.onlyNew,
    );
    if (others.length < MOST_PATTERNS) this.#patterns.set(folder, [...others, { ...path, cause }]);
    else this.add(folder, cause);
    this.addFolder(folder, cause);
  }

  /** A folder that would be there afterwards, with something new in it or not. */
  addFolder(path: string, cause: Uncertainty): void {
    for (const folder of ancestry(path)) this.#folders.set(folder, cause);
  }

  /** What may have changed or made `path`. */
  changed(path: string, { isMissing, orBelow }: Reading): Uncertainty | undefined {
    const paths = ancestry(path);
    const tree = paths.find((folder) => this.#trees.has(folder));
    if (tree) return this.#trees.get(tree);
    // What has no extension may be a folder on the way to a file that fits.
    const mayHoldFit = orBelow || (isMissing && !extname(path));
    const fits = ({ prefix, suffix = "", onlyNew }: PathPattern): boolean =>
      path.startsWith(prefix) &&
      (!onlyNew || isMissing || Boolean(orBelow)) &&
      (mayHoldFit || paths.some((it) => it.startsWith(prefix) && it.endsWith(suffix)));
    const pattern = paths.flatMap((folder) => this.#patterns.get(folder) ?? []).find(fits);
    return pattern?.cause ?? (orBelow || isMissing ? this.#folders.get(path) : undefined);
  }
}
