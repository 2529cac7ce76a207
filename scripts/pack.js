// `npm run tarballs -- [FOLDER]` packs every package, for a release or for installing without a registry.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { create, extract } from "tar";
import { mendLinks } from "./manual.js";
import { PINNED_TO_CORE, PNPM, packages, root, tarballName } from "./packages.js";

const folder = resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? "tarballs");
const args = [...PNPM, "--filter", "./packages/*", "pack", "--pack-destination", folder];
console.error(`Packing ${packages.length} packages...`);
execFileSync("npx", args, {
  cwd: root,
  stdio: ["ignore", "ignore", "inherit"],
  shell: process.platform === "win32",
});

/** Pins the core where it must be, and sorts the dependencies, which pnpm writes in no fixed order. */
function mendManifest({ name }, file) {
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  if (PINNED_TO_CORE.includes(name)) manifest.peerDependencies["@propertyhelper/core"] = manifest.version;
  for (const key of Object.keys(manifest).filter((it) => /dependencies$/i.test(it)))
    manifest[key] = Object.fromEntries(Object.entries(manifest[key]).sort());
  writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`);
}

for (const it of packages) {
  const file = join(folder, tarballName(it));
  const cwd = mkdtempSync(join(tmpdir(), "propertyhelper-pack-"));
  try {
    extract({ file, cwd, sync: true });
    mendLinks(it, join(cwd, "package"));
    mendManifest(it, join(cwd, "package/package.json"));
    // The fixed time is npm's own, and makes two packs of one commit equal.
    const mtime = new Date("1985-10-26T08:15:00Z");
    const files = readdirSync(cwd, { recursive: true }).filter((name) => statSync(join(cwd, name)).isFile());
    create({ file, cwd, sync: true, gzip: true, portable: true, mtime }, files.sort());
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
console.log(folder);
