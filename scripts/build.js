// Builds every package with tsup. With the argument "types" it builds their declarations too.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { build } from "tsup";
import { buildCommand } from "./command.js";
import { embedPackages } from "./embed.js";
import { buildLibraries, useLibraries } from "./libraries.js";
import { packagesWithSource, root, whole } from "./packages.js";

const withTypes = process.argv.includes("types");

const common = {
  config: false,
  silent: true,
  target: "node20",
  tsconfig: join(root, "tsconfig.base.json"),
  removeNodeProtocol: false,
  external: [/^(?![./]|[A-Z]:)/],
  esbuildOptions(options, { format }) {
    // A lazy import in CommonJS would start the ESM loader.
    if (format === "cjs") options.supported = { "dynamic-import": false };
  },
};

/** The names of the modules that a package's manifest lets others import. */
const entriesOf = ({ exports }) => [
  ...new Set(Array.from(JSON.stringify(exports).matchAll(/dist\/(\w+)\.js"/g), ([, name]) => name)),
];

/**
 * These inline what they use of the other packages, except the core. `loadEnv` runs at the start of every program, where
 * finding and parsing four more packages would show, and the loader must install with the core alone.
 */
const INLINING = ["dotenv", "loader"];
const WITH_ITS_PARTS = {
  noExternal: [/^@propertyhelper\/(?!core$)/],
  splitting: false,
  esbuildPlugins: [
    {
      name: "second-entry-shares-the-first",
      setup(bundler) {
        const path = bundler.initialOptions.format === "cjs" ? "./index.cjs" : "./index.js";
        bundler.onResolve({ filter: /^\.\/index\.js$/ }, () => ({ path, external: true }));
      },
    },
  ],
};

function buildLibrary({ name, folder, manifest }) {
  return build({
    ...common,
    ...(INLINING.includes(name) && WITH_ITS_PARTS),
    // esbuild keeps whatever a lazy file could reach, even in unused code, and those of `cli` reach most packages.
    ...(name === "cli" && { splitting: false }),
    // In one CommonJS file, tools that look for the default export take the first lazy file's exports for the package's.
    ...(name === "syntax-compose" && { splitting: true, esbuildOptions: undefined }),
    entry: Object.fromEntries(entriesOf(manifest).map((name) => [name, join(folder, `src/${name}.ts`)])),
    outDir: join(folder, "dist"),
    format: ["esm", "cjs"],
    clean: true,
  });
}

/**
 * Jest's jsdom and a bundler for a browser both `require` this file. Only the bundler reads the manifest's field
 * `browser`, which swaps index.cjs for browser.cjs, so Jest gets the parts that need Node too.
 */
function writeEitherEntry({ folder }) {
  writeFileSync(join(folder, "dist/either.cjs"), 'module.exports = require("./index.cjs");\n');
}

/**
 * With `#private`, a class's type fits only its own declaration. A plugin that is typed from one of the single packages
 * must also fit the copy in `propertyhelper`.
 */
const withoutPrivate = {
  name: "without-private",
  renderChunk: (code) => code.replace(/^ *#private;\n/gm, ""),
};

/** One run of the compiler writes a declaration for every file, and those of each package are then joined. */
async function buildDeclarations() {
  const loose = join(root, "node_modules/.declarations");
  rmSync(loose, { recursive: true, force: true });
  const options = [
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--stripInternal",
    "--noCheck",
  ];
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [compiler, ...options, "--rootDir", root, "--outDir", loose], {
    cwd: root,
    stdio: "inherit",
  });
  for (const { name, folder, manifest } of packagesWithSource) {
    for (const entry of entriesOf(manifest).filter((it) => it !== "browser")) {
      const bundle = await rollup({
        input: join(loose, "packages", name, `src/${entry}.d.ts`),
        external: (id) => !id.startsWith(".") && !isAbsolute(id),
        plugins: [dts({ respectExternal: true }), withoutPrivate],
        // A module that is imported for its effect declares nothing.
        onwarn: (warning, warn) => warning.code === "EMPTY_BUNDLE" || warn(warning),
      });
      for (const ending of ["d.ts", "d.cts"])
        await bundle.write({ file: join(folder, `dist/${entry}.${ending}`) });
    }
  }
}

/**
 * A bundler follows the lazy import of the language server even from unused code, and then keeps most of the library.
 * It cannot follow a name that is computed.
 */
function hideServerFromBundlers(file) {
  const hidden = "import(/* webpackIgnore: true */ /* @vite-ignore */ String($1))";
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(/\bimport\(("[^"]*\/language-server[^"]*")\)/, hidden),
  );
}

const queue = [...packagesWithSource];
async function work() {
  for (let next = queue.shift(); next; next = queue.shift()) {
    await buildLibrary(next);
    if (next.manifest.browser) writeEitherEntry(next);
    if (next.name === "cli") await buildCommand(next);
  }
}
await Promise.all([work(), work(), buildLibraries()]);
if (withTypes) await buildDeclarations();
useLibraries(packagesWithSource);
embedPackages(whole);
hideServerFromBundlers(join(root, "packages/cli/dist/index.js"));
hideServerFromBundlers(join(whole.folder, "dist/cli/index.js"));
