// `npm run tarballs -- [FOLDER]` packs every package, for installing without a registry.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { PNPM, packages, root } from "./packages.js";

const folder = resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? "tarballs");
const args = [...PNPM, "--filter", "./packages/*", "pack", "--pack-destination", folder];
console.error(`Packing ${packages.length} packages...`);
execFileSync("npx", args, {
  cwd: root,
  stdio: ["ignore", "ignore", "inherit"],
  shell: process.platform === "win32",
});
console.log(folder);
