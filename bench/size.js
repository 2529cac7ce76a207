import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { table } from "./measure.js";
import { here } from "./scratch.js";

function kibibytesOf(contents) {
  const options = {
    stdin: { contents, resolveDir: here(".") },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  };
  return gzipSync(buildSync(options).outputFiles[0].contents).length / 1024;
}

export function size() {
  const coreWith = (name) => `export * from "@propertyhelper/core"; export * from "@propertyhelper/${name}";`;
  const sizes = [
    coreWith("expander-default"),
    coreWith("expander-delimited"),
    'export { default } from "mustache";',
  ].map(kibibytesOf);
  table("KiB, minified and gzipped", ["core with ${a}", "core with {{a}}", "Mustache"], [sizes]);
  return [];
}
