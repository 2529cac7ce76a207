// Makes the package `propertyhelper` self-contained. Each other package's build becomes a folder in its dist/, and
// stays a module of its own there, which lets a bundler drop whole packages with their libraries.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { packages, root } from "./packages.js";

const IMPORT = /(?<=\bfrom |\bimport\(|\bimport |\brequire\()(["'])@propertyhelper\/([\w-]+)\1/g;

/** Copies the other packages into `whole`, and points the imports between them at the copies. */
export function embedPackages(whole) {
  const dist = join(whole.folder, "dist");
  for (const { name, folder } of packages.filter((it) => it !== whole))
    cpSync(join(folder, "dist"), join(dist, name), { recursive: true });
  // An editor finds the schema by its path, which must be the same after an install from git.
  for (const folder of [whole.folder, root])
    cpSync(join(root, "packages/config/schema.json"), join(folder, "schema.json"));

  for (const name of readdirSync(dist, { recursive: true }).filter((it) => /\.c?[jt]s$/.test(it))) {
    const file = join(dist, name);
    const built = readFileSync(file, "utf8");
    const text = name.endsWith(".js") ? withStaticImports(built) : built;
    writeFileSync(
      file,
      text.replace(IMPORT, (_, __, target) => JSON.stringify(specifier(file, join(dist, target)))),
    );
  }
}

/** esbuild keeps whatever a lazy import could reach, even in unused code. Here every package is loaded anyway. */
function withStaticImports(text) {
  const imports = new Set();
  const body = text.replace(/\bimport\("@propertyhelper\/([\w-]+)"\)/g, (_, name) => {
    const variable = `package_${name.replaceAll("-", "_")}`;
    imports.add(`import * as ${variable} from "@propertyhelper/${name}";\n`);
    return `Promise.resolve(${variable})`;
  });
  return [...imports, body].join("");
}

/** How `file` imports the package in `folder`, in the same kind of module as itself. */
function specifier(file, folder) {
  const isForBrowser = basename(file).startsWith("browser.") && existsSync(join(folder, "browser.js"));
  const entry = `${isForBrowser ? "browser" : "index"}.${/\.c[jt]s$/.test(file) ? "cjs" : "js"}`;
  const path = relative(dirname(file), join(folder, entry)).replaceAll(sep, "/");
  return path.startsWith(".") ? path : `./${path}`;
}
