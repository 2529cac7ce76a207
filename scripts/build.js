// Builds every package with tsup. With the argument "types" it builds their declarations too.
import { basename, join } from "node:path";
import { build } from "tsup";
import { packages, root } from "./packages.js";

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

/** Core has a size to keep, and a user's minifier cannot know that these properties are internal. */
const CORE_INTERNALS =
  /^(answers|before|end|enumerators|evaluators|expanders|heads|listeners|lookups|observers|pattern|pending|plainIn|readName|readValue|registry|setters|slots?|start|trigger|waits)$/;

function buildLibrary({ name, folder, manifest }) {
  const index = join(folder, "src/index.ts");
  return build({
    ...common,
    entry: manifest.exports["."].browser ? { index, browser: join(folder, "src/browser.ts") } : { index },
    outDir: join(folder, "dist"),
    format: ["esm", "cjs"],
    clean: true,
    dts: withTypes && { entry: { index }, compilerOptions: { stripInternal: true } },
    esbuildOptions(options, context) {
      common.esbuildOptions(options, context);
      if (name === "core") options.mangleProps = CORE_INTERNALS;
    },
  });
}

/**
 * The command is CommonJS with our own packages inlined, which shortens its start-up and lets it be installed
 * from git. A package that it imports lazily gets a file of its own. Other people's packages stay dependencies.
 */
async function buildCommand({ folder }) {
  const lazy = {};
  const setAside = {
    name: "set-aside",
    setup(bundler) {
      bundler.onResolve({ filter: /^@propertyhelper\// }, ({ path, kind }) => {
        if (kind !== "dynamic-import") return undefined;
        lazy[basename(path)] = join(root, "packages", basename(path), "src/index.ts");
        return { path: `./${basename(path)}.cjs`, external: true };
      });
    },
  };
  const options = {
    ...common,
    outDir: join(folder, "dist/bin"),
    format: "cjs",
    noExternal: [/^@propertyhelper\//],
  };
  await build({
    ...options,
    entry: { propertyhelper: join(folder, "src/bin.ts") },
    esbuildPlugins: [setAside],
  });
  await build({ ...options, entry: lazy });
}

const queue = [...packages];
async function work() {
  for (let next = queue.shift(); next; next = queue.shift()) {
    await buildLibrary(next);
    if (next.manifest.bin) await buildCommand(next);
  }
}
await Promise.all([work(), work()]);
