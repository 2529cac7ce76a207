import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";

/** Watches folders, each without those below it. Not every editor can, and a recursive watch would enter node_modules. */
export class FolderWatch {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #onChange: (path: string) => void;

  constructor(onChange: (path: string) => void) {
    this.#onChange = onChange;
  }

  add(folder: string): void {
    if (this.#watchers.has(folder)) return;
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
      if (!join(path, "/").startsWith(join(folder, "/"))) continue;
      watcher.close();
      this.#watchers.delete(path);
    }
  }
}
