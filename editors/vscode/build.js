// `npm run vsix -- [FILE]` builds the extension for VS Code, with the server in it.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { noticesFor } from "../../scripts/libraries.js";
import { root, whole } from "../../scripts/packages.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const dist = join(here, "dist");
const output = resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? "propertyhelper.vsix");

rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: { extension: join(here, "src/extension.ts"), "server/index": join(here, "src/server.ts") },
  outdir: dist,
  outExtension: { ".js": ".cjs" },
  tsconfig: join(root, "tsconfig.base.json"),
  bundle: true,
  metafile: true,
  platform: "node",
  mainFields: ["module", "main"],
  target: "node20",
  // jiti finds its own files at run time.
  external: ["vscode", "jiti"],
});
cpSync(realpathSync(join(root, "node_modules/jiti")), join(dist, "server/node_modules/jiti"), {
  recursive: true,
  filter: (path) => !path.endsWith(join("jiti", "node_modules")),
});
writeFileSync(
  join(dist, "NOTICES.txt"),
  noticesFor(Object.keys(metafile.inputs).filter((it) => it.includes("node_modules"))),
);
cpSync(join(here, "README.md"), join(dist, "README.md"));
cpSync(join(root, "LICENSE"), join(dist, "LICENSE"));

// The workspace has another package of the extension's name. The publisher's name is only a part of its id.
const { devDependencies, ...manifest } = JSON.parse(readFileSync(join(here, "package.json"), "utf8"));
const { name, version } = whole.manifest;
writeFileSync(
  join(dist, "package.json"),
  JSON.stringify({ publisher: name, ...manifest, name, version, main: "./extension.cjs" }, null, 2),
);
writeFileSync(join(dist, ".vscodeignore"), "");

const options = ["--no-dependencies", "--allow-missing-repository", "--out", output];
execFileSync("npx", ["--yes", "@vscode/vsce@3.6.0", "package", ...options], {
  cwd: dist,
  stdio: ["ignore", "ignore", "inherit"],
  shell: process.platform === "win32",
});
console.log(output);
