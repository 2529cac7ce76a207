// Some libraries run under Node as they are published, but crash in a user's bundle or in Jest. A package that
// imports one gets a copy of it in dist/libraries, as one plain file for each kind of module.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { builtFiles, redirectImports } from "./imports.js";
import { root } from "./packages.js";

export const COPIED = [
  // These require Node's modules, which an ESM bundle cannot.
  "cross-spawn",
  "iconv-lite",
  // Its build for Node does so too, and Jest's jsdom picks the other, which cannot be required.
  "yaml",
  // Its main file hides its imports from a bundler.
  "jsonc-parser",
];

/** Turns each `require` of one of Node's modules into an import. */
const importBuiltins = {
  name: "import-builtins",
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:]+$/ }, ({ path, kind }) => {
      if (!isBuiltin(path)) return undefined;
      const name = path.replace(/^(node:)?/, "node:");
      const isRequiredInEsm = kind === "require-call" && bundler.initialOptions.format === "esm";
      return isRequiredInEsm ? { path: name, namespace: "builtin" } : { path: name, external: true };
    });
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `import builtin from "${path}"; module.exports = builtin;`,
    }));
  },
};

/** The files that make up the copy of a library, by name. */
async function filesOf(name) {
  const options = {
    absWorkingDir: root,
    entryPoints: [name],
    bundle: true,
    write: false,
    metafile: true,
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "node20",
    logLevel: "error",
    plugins: [importBuiltins],
  };
  const [esm, cjs] = await Promise.all(["esm", "cjs"].map((format) => build({ ...options, format })));
  return {
    [`${name}.js`]: esm.outputFiles[0].text,
    [`${name}.cjs`]: cjs.outputFiles[0].text,
    [`${name}.notices.txt`]: noticesFor(Object.keys(cjs.metafile.inputs)),
  };
}

/** The name, version and licence of each package that these files are from. */
export function noticesFor(inputs) {
  const folders = new Set(inputs.map((path) => join(root, /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)[0])));
  return Array.from(folders, (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${licence ? readFileSync(join(folder, licence), "utf8") : `Licence: ${license}\n`}`;
  }).join("\n\n");
}

/** Gives each package the copies that its build imports, and points the imports at them. */
export async function copyLibraries(packages) {
  const copies = new Map(await Promise.all(COPIED.map(async (name) => [name, await filesOf(name)])));
  for (const { folder } of packages) {
    const libraries = join(folder, "dist/libraries");
    const used = new Set();
    const targetOf = (name) => copies.has(name) && used.add(name) && join(libraries, name);
    for (const file of builtFiles(join(folder, "dist"), /\.c?js$/))
      writeFileSync(file, redirectImports(file, readFileSync(file, "utf8"), targetOf));
    for (const [name, text] of [...used].flatMap((library) => Object.entries(copies.get(library)))) {
      mkdirSync(libraries, { recursive: true });
      writeFileSync(join(libraries, name), text);
    }
  }
}
