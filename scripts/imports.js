import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

const IMPORT = /(?<=\bfrom |\bimport\(|\bimport |\brequire\()(["'])([@\w/.-]+)\1/g;

/** The paths of the files in a build whose names match. */
export const builtFiles = (dist, pattern) =>
  readdirSync(dist, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(dist, name));

/** The ending of the files that a built `file` imports, which are its own kind of module. */
export const endingOf = (file) => (/\.c[jt]s$/.test(file) ? "cjs" : "js");

/** How a built `file` names another. */
export function pathFrom(file, target) {
  const path = relative(dirname(file), target).replaceAll(sep, "/");
  return path.startsWith(".") ? path : `./${path}`;
}

/** A built text with its imports changed. `replacementFor` gives a module's new name, or nothing to leave it alone. */
export const redirectImports = (text, replacementFor) =>
  text.replace(IMPORT, (written, _quote, name) => {
    const replacement = replacementFor(name);
    return replacement ? JSON.stringify(replacement) : written;
  });
