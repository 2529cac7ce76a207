// The command is CommonJS with our own packages inlined, which shortens its start-up. What it imports lazily gets
// files of its own, which share the rest. Rollup builds it, as esbuild cannot split CommonJS.
import { chmodSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";
import { root } from "./packages.js";

const fromSource = {
  name: "from-source",
  resolveId(name, importer) {
    if (!importer) return name;
    if (name.startsWith("@propertyhelper/")) return join(root, "packages", basename(name), "src/index.ts");
    return name.startsWith(".") && join(dirname(importer), name.replace(/\.js$/, ".ts"));
  },
  async transform(source, path) {
    const loader = path.endsWith(".json") ? "json" : "ts";
    return (await transform(source, { loader, format: "esm", target: "node20" })).code;
  },
  // Node reads and scans the whole file at each start. The names at its top level stay, for stack traces.
  renderChunk: async (code) => (await transform(code, { minify: true, target: "node20" })).code,
};

/** A file is named for the package of its last module, which is the one that imports the others. */
const nameOf = ({ moduleIds, facadeModuleId }) =>
  `${relative(root, facadeModuleId ?? moduleIds.at(-1)).split(sep)[1]}.cjs`;

export async function buildCommand({ folder }) {
  const bundle = await rollup({
    input: { propertyhelper: join(folder, "src/bin.ts") },
    plugins: [fromSource],
    treeshake: { moduleSideEffects: false },
    // The executable stays apart from the code that the lazy files require, so it can never run twice.
    preserveEntrySignatures: "strict",
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  await bundle.write({
    dir: join(folder, "dist/bin"),
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: nameOf,
    interop: "auto",
    generatedCode: "es2015",
    hoistTransitiveImports: false,
    // A lazy import in CommonJS would start the ESM loader.
    dynamicImportInCjs: false,
  });
  chmodSync(join(folder, "dist/bin/propertyhelper.cjs"), 0o755);
}
