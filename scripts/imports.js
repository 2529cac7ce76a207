import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

const IMPORT = /(?<=\bfrom |\bimport\(|\bimport |\brequire\()(["'])([@\w/-]+)\1/g;

/** The paths of the files in a build whose names match. */
export const builtFiles = (dist, pattern) =>
  readdirSync(dist, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(dist, name));

/**
 * The text of a built `file`, with its imports of packages pointed at other files, in the same kind of module.
 * `targetOf` gives such a file's path without its ending, or nothing to leave the import alone.
 */
export function redirectImports(file, text, targetOf) {
  const ending = /\.c[jt]s$/.test(file) ? "cjs" : "js";
  return text.replace(IMPORT, (written, _quote, name) => {
    const target = targetOf(name);
    if (!target) return written;
    const path = relative(dirname(file), `${target}.${ending}`).replaceAll(sep, "/");
    return JSON.stringify(path.startsWith(".") ? path : `./${path}`);
  });
}
