// Some libraries run under Node as they are published, but crash in a user's bundle or in Jest. The package
// `libraries` holds a copy of each, as one plain file for each kind of module, and the others import that.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { builtFiles, endingOf, redirectImports } from "./imports.js";
import { libraries, root } from "./packages.js";

export const COPIED = [
  // It requires Node's modules, which an ESM bundle cannot.
  "cross-spawn",
  // It has only an ES module, which Jest and Node before 20.19 cannot require.
  "iconv-lite",
  // Its build for Node requires Node's modules too, and Jest's jsdom picks the other, which cannot be required.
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

/** The globals that iconv-lite uses, and Jest's jsdom does not have. */
const JSDOM_LACKS = '"use strict"; const { TextDecoder, TextEncoder } = require("node:util");';

const bundle = (name, format) =>
  build({
    absWorkingDir: root,
    entryPoints: [name],
    nodePaths: [join(libraries.folder, "node_modules")],
    format,
    bundle: true,
    write: false,
    metafile: true,
    platform: "neutral",
    mainFields: ["module", "main"],
    // The build of iconv-lite for Node is the quicker one.
    conditions: name === "iconv-lite" ? ["node"] : [],
    banner: name === "iconv-lite" && format === "cjs" ? { js: JSDOM_LACKS } : {},
    target: "node20",
    minify: true,
    // As escapes, the tables of iconv-lite are larger.
    charset: "utf8",
    logLevel: "error",
    plugins: [importBuiltins],
  });

/** The packages that these files are from, each with its folder and manifest. */
function originsOf(inputs) {
  const folders = new Set(inputs.map((path) => join(root, /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)[0])));
  return Array.from(folders, (folder) => ({
    folder,
    manifest: JSON.parse(readFileSync(join(folder, "package.json"), "utf8")),
  }));
}

/** The name, version and licence of each package that these files are from. */
export function noticesFor(inputs) {
  const notices = originsOf(inputs).map(({ folder, manifest: { name, version, license } }) => {
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${licence ? readFileSync(join(folder, licence), "utf8") : `Licence: ${license}\n`}`;
  });
  return notices.join("\n\n");
}

/** The manifests of all that the copies hold, the libraries' own dependencies included. */
export async function copiedManifests() {
  const builds = await Promise.all(COPIED.map((name) => bundle(name, "cjs")));
  return originsOf(builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))).map((it) => it.manifest);
}

/** Builds the package `libraries`. */
export async function buildLibraries() {
  const dist = join(libraries.folder, "dist");
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  for (const name of COPIED) {
    const [esm, cjs] = await Promise.all([bundle(name, "esm"), bundle(name, "cjs")]);
    writeFileSync(join(dist, `${name}.js`), esm.outputFiles[0].text);
    writeFileSync(join(dist, `${name}.cjs`), cjs.outputFiles[0].text);
    writeFileSync(join(dist, `${name}.notices.txt`), noticesFor(Object.keys(cjs.metafile.inputs)));
  }
}

/** Puts a library's copy beside a built file, and gives its path from there. */
function copyBeside(file, name) {
  for (const ending of [endingOf(file), "notices.txt"])
    cpSync(join(libraries.folder, "dist", `${name}.${ending}`), join(dirname(file), `${name}.${ending}`));
  return `./${name}.${endingOf(file)}`;
}

/** Points the imports in these packages' builds at the copies. */
export function useLibraries(packages) {
  const holder = libraries.manifest.name;
  for (const { folder, manifest } of packages) {
    for (const file of builtFiles(join(folder, "dist"), /\.c?js$/)) {
      const text = redirectImports(readFileSync(file, "utf8"), (name) => {
        if (!COPIED.includes(name)) return undefined;
        // The loader installs with the core alone, and needs a twentieth of the package.
        if (manifest.name === "@propertyhelper/loader") return copyBeside(file, name);
        if (!manifest.dependencies?.[holder])
          throw new Error(`${manifest.name} imports ${name}. Add ${holder} to its dependencies.`);
        return `${holder}/dist/${name}.${endingOf(file)}`;
      });
      writeFileSync(file, text);
    }
  }
}
