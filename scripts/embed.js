// Makes the package `propertyhelper` self-contained. Each other package's build becomes a folder in its dist/, and
// stays a module of its own there, which lets a bundler drop whole packages with their libraries.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { builtFiles, endingOf, pathFrom, redirectImports } from "./imports.js";
import { packages, root } from "./packages.js";

/** Copies the other packages into `whole`, and points the imports between them at the copies. */
export function embedPackages(whole) {
  const dist = join(whole.folder, "dist");
  for (const { name, folder } of packages.filter((it) => it !== whole))
    cpSync(join(folder, "dist"), join(dist, name), { recursive: true });
  // An editor finds the schema by its path, which must be the same after an install from git.
  for (const folder of [whole.folder, root])
    cpSync(join(root, "packages/config/schema.json"), join(folder, "schema.json"));

  const portable = portablePackages(whole);
  for (const file of builtFiles(dist, /\.c?[jt]s$/)) {
    const isForBrowser = basename(file).startsWith("browser.") || portable.includes(basename(dirname(file)));
    const built = readFileSync(file, "utf8");
    const text = file.endsWith(".js") ? withStaticImports(built) : built;
    const replacementFor = (name) =>
      name.startsWith("@propertyhelper/") && pathFrom(file, copyOf(name, dist, isForBrowser, endingOf(file)));
    writeFileSync(file, redirectImports(text, replacementFor));
  }
}

/** esbuild keeps whatever a lazy import could reach, even in unused code. Here every package but the server is loaded anyway. */
function withStaticImports(text) {
  const imports = new Set();
  const body = text.replace(/\bimport\("@propertyhelper\/(?!language-server)([\w-]+)"\)/g, (_, name) => {
    const variable = `package_${name.replaceAll("-", "_")}`;
    imports.add(`import * as ${variable} from "@propertyhelper/${name}";\n`);
    return `Promise.resolve(${variable})`;
  });
  return [...imports, body].join("");
}

/** The names of the packages that the entry for browsers gathers. */
function portablePackages(whole) {
  const source = ["browser.ts", "portable.ts"].map((name) =>
    readFileSync(join(whole.folder, "src", name), "utf8"),
  );
  return Array.from(source.join().matchAll(/"@propertyhelper\/([\w-]+)"/g), ([, name]) => name);
}

/** The copied file that stands for an import of one of our packages, or of a file in its dist/. */
function copyOf(imported, dist, isForBrowser, ending) {
  const [, name, , file] = imported.split("/");
  const entry = isForBrowser && existsSync(join(dist, name, "browser.js")) ? "browser" : "index";
  return join(dist, name, file ?? `${entry}.${ending}`);
}
