import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { table } from "./measure.js";
import { here } from "./scratch.js";

export function size() {
  const contents = 'export * from "@propertyhelper/core"; export * from "@propertyhelper/expander-default";';
  const options = {
    stdin: { contents, resolveDir: here(".") },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  };
  const bytes = gzipSync(buildSync(options).outputFiles[0].contents).length;
  table("KiB, minified and gzipped", ["core and expander-default"], [[bytes / 1024]]);
  return [];
}
