// A package's README links to the manual, which an installed package does not have beside it.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { packages, root, whole } from "./packages.js";

/** What the project's README links to. The root's manifest lists the same, for an install from git. */
export const MANUAL = ["docs", "examples", "SECURITY.md", "packages/*/README.md"];

/**
 * Mends the links of a package that is unpacked in `folder`. The package `propertyhelper` gets the project's README
 * and the whole manual. In each of the others, a link becomes the place of that page in `propertyhelper`.
 */
export function mendLinks(it, folder) {
  if (it === whole) {
    const paths = MANUAL.flatMap((path) => packages.map(({ name }) => path.replace("*", name)));
    const filter = (path) => !["node_modules", "dist"].includes(basename(path));
    for (const path of new Set(["README.md", ...paths]))
      cpSync(join(root, path), join(folder, path), { recursive: true, filter });
    return;
  }
  const readme = join(folder, "README.md");
  const placeOf = (link) => posix.join("packages", it.name, link.replace(/#.*/, ""));
  const mended = readFileSync(readme, "utf8").replace(
    /\[([^\]]+)\]\((\.\.\/[^)]*)\)/g,
    (_, words, link) => `${words} (\`${placeOf(link)}\` in the package \`propertyhelper\`)`,
  );
  writeFileSync(readme, mended);
}
