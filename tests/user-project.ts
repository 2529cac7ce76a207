import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { packages } from "../scripts/packages.js";
import { bin } from "./command.js";
import { folder, root } from "./fixtures.js";

/** A user's project, with the built packages, the command and the recipes' libraries installed, and the examples beside them. */
export function userProject() {
  const path = folder();
  for (const { folder: source, manifest } of packages) {
    const target = join(path, "node_modules", manifest.name);
    mkdirSync(dirname(target), { recursive: true });
    symlinkSync(source, target);
  }
  symlinkSync(join(root, "node_modules/zod"), join(path, "node_modules/zod"));
  symlinkSync(join(root, "examples/node_modules/vite"), join(path, "node_modules/vite"));
  writeFileSync(join(path, "package.json"), '{ "type": "module" }');
  mkdirSync(join(path, "node_modules/.bin"));
  symlinkSync("../vite/bin/vite.js", join(path, "node_modules/.bin/vite"));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`;
  writeFileSync(join(path, "node_modules/.bin/propertyhelper"), launcher, { mode: 0o755 });
  const filter = (source) => !source.endsWith("node_modules");
  cpSync(join(root, "examples"), join(path, "examples"), { recursive: true, filter });
  return path;
}

/** What a program prints in a user's project. */
export function runIn(project, program, ...args) {
  const PATH = [join(project, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(
    delimiter,
  );
  return execFileSync(program, args, { cwd: project, encoding: "utf8", env: { PATH }, stdio: "pipe" });
}
