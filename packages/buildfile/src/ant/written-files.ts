import { dirname, extname, resolve, sep } from "node:path";
import type { Uncertainty } from "../api/place.js";
import type { FileSelection, PathPattern } from "../api/task.js";
import { ancestry } from "./ancestry.js";
import { covers, type Glob, globOf, overlap, segmentsOf, startOf } from "./globs.js";

/** A file or a folder with all in it, or any that fits a pattern. */
export type Written = string | PathPattern | FileSelection;

/** Every read tries the patterns of each folder above it. A folder with more counts as written as a whole. */
const MOST_PATTERNS = 128;
/** A set of files tries each write below its folder. With more, it is taken to hold one of them. */
const MOST_BELOW = 256;

/** One pattern of a selection. */
interface Write extends Pick<FileSelection, "only"> {
  glob: Glob;
  exclude: Glob[];
  cause: Uncertainty;
}

/** What a read depends on. */
interface Reading {
  isMissing: boolean;
  /** What is in a folder matters too: all of it, or these files. */
  orBelow?: boolean | FileSelection;
}

/** The paths that `written` stands for, with what follows each: by default all that is in it. */
export function selectionOf(written: Written, tail = "/**"): FileSelection {
  if (typeof written === "string") return { root: written, include: [`.${tail}`] };
  if ("root" in written) return written;
  const { prefix, suffix = "", onlyNew } = written;
  return {
    root: dirname(`${prefix}x`),
    include: [`${prefix}*${suffix}${tail}`, `${prefix}*/**/*${suffix}${tail}`],
    only: onlyNew ? "new" : undefined,
  };
}

/** Every path, for a build that cannot be followed. */
export const EVERY_FILE = resolve(sep);

/** The paths that skipped tasks would have changed, where the disk as it is tells nothing sure. */
export class WrittenFiles {
  /** The folders that would be there afterwards. */
  readonly #folders = new Map<string, Uncertainty>();
  /** By the path that all their matches lie in. A write replaces an earlier one with its key. */
  readonly #at = new Map<string, Map<string, Write>>();
  /** The same, by each folder above that path. */
  readonly #below = new Map<string, Map<string, Write>>();

  add(written: Written, cause: Uncertainty): void {
    const { root, include, exclude: excluded = [], only } = selectionOf(written);
    const exclude = excluded.map((it) => globOf(it, root));
    for (const pattern of include) {
      const glob = globOf(pattern, root);
      const start = startOf(glob);
      const isCrowded = (this.#at.get(start)?.size ?? 0) >= MOST_PATTERNS;
      const write = isCrowded
        ? { glob: globOf("**", start), exclude: [], cause }
        : { glob, exclude, only, cause };
      this.#keep(start, write);
      if (only !== "old") this.addFolder(start, cause);
    }
  }

  /** A folder that would be there afterwards, with something new in it or not. */
  addFolder(path: string, cause: Uncertainty): void {
    for (const folder of ancestry(path)) this.#folders.set(folder, cause);
  }

  /** What may have changed or made `path`. */
  changed(path: string, { isMissing, orBelow }: Reading): Uncertainty | undefined {
    if (typeof orBelow === "object") return this.#changedAmong(orBelow);
    if (orBelow) return this.#changedAmong(selectionOf(path)) ?? this.#folders.get(path);
    const writes = this.#above(path).filter(({ only }) => only !== (isMissing ? "old" : "new"));
    const glob = segmentsOf(path);
    // What has no extension may be a folder on the way to a file that fits.
    const read = isMissing && !extname(path) ? [...glob, "**"] : glob;
    const write = writes.find((it) => touches(it, read, []));
    return write?.cause ?? (isMissing ? this.#folders.get(path) : undefined);
  }

  #changedAmong({ root, include, exclude: excluded = [] }: FileSelection): Uncertainty | undefined {
    const exclude = excluded.map((it) => globOf(it, root));
    for (const pattern of include) {
      const glob = globOf(pattern, root);
      const start = startOf(glob);
      const below = [...(this.#below.get(start)?.values() ?? [])];
      const write = [...this.#above(start), ...below].find((it) => touches(it, glob, exclude));
      if (write) return write.cause;
      if (below.length > MOST_BELOW) return below[0]?.cause;
    }
    return undefined;
  }

  /** The writes that may reach `path`, the nearest first. */
  #above(path: string): Write[] {
    if (!this.#at.size) return [];
    return ancestry(path).flatMap((it) => [...(this.#at.get(it)?.values() ?? [])]);
  }

  #keep(start: string, write: Write): void {
    const key = JSON.stringify([write.glob, write.exclude, write.only]);
    this.#at.set(start, (this.#at.get(start) ?? new Map()).set(key, write));
    for (const folder of ancestry(start).slice(1)) {
      const writes = this.#below.get(folder) ?? new Map<string, Write>();
      if (writes.size <= MOST_BELOW) this.#below.set(folder, writes.set(key, write));
    }
  }
}

function touches(write: Write, glob: Glob, exclude: Glob[]): boolean {
  return (
    overlap(write.glob, glob) &&
    !write.exclude.some((it) => covers(it, glob)) &&
    !exclude.some((it) => covers(it, write.glob))
  );
}
