import { realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { PropertyError } from "@propertyhelper/core";

/** The real path of a file inside `root`, or `undefined` if there is no such file. */
export function pathInside(root: string, path: string): string | undefined {
  const written = resolve(root, path);
  const realRoot = realPathOf(root);
  if (realRoot === undefined || !statSync(realRoot).isDirectory())
    throw new PropertyError("IO", `There is no folder ${root}; correct the option root.`);
  // The disk is not asked about a path outside, so a template cannot learn what exists there.
  if (isInside(written, root) || isInside(written, realRoot)) {
    const real = realPathOf(written);
    if (real === undefined || isInside(real, realRoot)) return real;
  }
  const reason = `The file lies outside ${root}; set the option root to a folder that holds it.`;
  throw new PropertyError("IO", reason);
}

function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}
