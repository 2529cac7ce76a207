import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { afterAll, expect } from "vitest";
import { PNPM } from "../../scripts/packages.js";
import { root } from "../fixtures.js";

/** A new folder that lasts for all the tests of a file. */
export function lastingFolder() {
  const path = mkdtempSync(join(tmpdir(), "propertyhelper-install-"));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

const programs = lastingFolder();
writeFileSync(join(programs, "pnpm"), `#!/bin/sh\nexec npx ${PNPM.join(" ")} "$@"\n`, { mode: 0o755 });

/** A new user's shell has pnpm, and none of the settings and programs that npm gives to a script of ours. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|userconfig|cache))|INIT_CWD|NODE_ENV|NODE_PATH)/i.test(name),
    ),
  ),
  PATH: [programs, ...process.env.PATH.split(delimiter).filter((it) => !it.startsWith(root))].join(delimiter),
};

/** What a command prints on standard output in that shell. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8", input: "" });
  // pnpm and tsc report their errors on standard output.
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** The `PATH` of a user who has npm 11 on this Node, or npm 12 on Node 24, as it does not run on Node 20. */
export function pathWithNpm(major) {
  const wanted = [`--package=npm@${major}`, ...(major > 11 ? ["--package=node@24"] : [])];
  const program = run(programs, "npx", "--yes", ...wanted, "--call", "command -v npm").trim();
  const path = dirname(program) + delimiter + env.PATH;
  expect(run(programs, "env", `PATH=${path}`, "npm", "--version")).toMatch(new RegExp(`^${major}\\.`));
  return path;
}

/** One of the project's development tools. */
export const tool = (name) => join(root, "node_modules/.bin", name);

/** Runs the compiler in a user's project, under its strict settings. */
export const compile = (cwd, args) => run(cwd, tool("tsc"), ...`--strict --target es2022 ${args}`.split(" "));

/** Makes `copy` a git repository of the working tree as it is, committed or not. */
export function snapshot(copy) {
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files)
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  run(copy, "git", "init", "--initial-branch=main");
  run(copy, "git", "add", ".");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.org"];
  run(copy, "git", ...author, "commit", "--message=Snapshot");
  return copy;
}

/** The links in the pages of an installed package that lead to no file inside it. */
export function brokenLinks(installed) {
  const pages = readdirSync(installed, { recursive: true }).filter((it) =>
    /^(?!.*node_modules).*\.md$/.test(it),
  );
  if (!pages.includes("README.md")) throw new Error(`${installed} has no README.`);
  return pages.flatMap((page) =>
    Array.from(readFileSync(join(installed, page), "utf8").matchAll(/\]\((?!https:)([^)#]+)/g), ([, path]) =>
      join(dirname(page), path),
    )
      .filter((path) => path.startsWith("..") || !existsSync(join(installed, path)))
      .map((path) => `${page}: ${path}`),
  );
}
