import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";
import { isInside } from "@propertyhelper/project";

/** Watches the folders that the editor does not, each without those below it, as a recursive watch would enter node_modules. */
export class FolderWatch {
  readonly #folders = new Set<string>();
  #leftToEditor: readonly string[] = [];
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #onChange: (path: string) => void;

  constructor(onChange: (path: string) => void) {
    this.#onChange = onChange;
  }

  /** The editor watches these folders and all below them, and no others. */
  leaveToEditor(roots: readonly string[]): void {
    this.#leftToEditor = roots;
    for (const folder of this.#folders) this.add(folder);
  }

  /** Whether the changes in a folder matter, whoever reports them. */
  has(folder: string): boolean {
    return this.#folders.has(folder);
  }

  add(folder: string): void {
    this.#folders.add(folder);
    if (this.#watchers.has(folder) || this.#leftToEditor.some((root) => isInside(folder, root))) return;
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        const path = join(folder, name ?? "");
        // A folder that is made anew needs a new watcher.
        this.#drop(path);
        this.#onChange(path);
      });
      this.#watchers.set(
        folder,
        watcher.on("error", () => this.#drop(folder)),
      );
    } catch {
      // The folder is gone, or the system has no watchers left. What the editor has open is still checked.
    }
  }

  #drop(folder: string): void {
    if (!this.#watchers.has(folder)) return;
    for (const [path, watcher] of this.#watchers) {
      if (!isInside(path, folder)) continue;
      watcher.close();
      this.#watchers.delete(path);
    }
  }
}
