import { dirname } from "node:path";
import { ancestry } from "../ant/ancestry.js";
import type { Uncertainty } from "../api/place.js";

/** The paths that skipped tasks would have changed, where the disk as it is tells nothing sure. */
export class WrittenFiles {
  readonly #trees = new Map<string, Uncertainty>();
  readonly #folders = new Map<string, Uncertainty>();

  /** A file, or a folder with all that is in it. */
  addTree(path: string, cause: Uncertainty): void {
    this.#trees.set(path, cause);
    this.addFolder(dirname(path), cause);
  }

  /** A folder that would be there afterwards, with something new in it or not. */
  addFolder(path: string, cause: Uncertainty): void {
    for (const folder of ancestry(path)) this.#folders.set(folder, cause);
  }

  /** What may have changed `path` itself or, with `orBelow`, made it or anything in it. */
  changed(path: string, orBelow: boolean): Uncertainty | undefined {
    const tree = ancestry(path).find((folder) => this.#trees.has(folder));
    return tree ? this.#trees.get(tree) : orBelow ? this.#folders.get(path) : undefined;
  }
}
