import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folder, root } from "../fixtures.js";
import { blocksIn, printedBy, scriptOf, section } from "../manual.js";
import { brokenLinks, compile, lastingFolder, pathWithNpm, run, snapshot } from "./new-user.js";

const clone = lastingFolder();
beforeAll(() => snapshot(clone));

const ways = blocksIn(section("README.md", "Install"), "sh").map(({ code }) => code.trim());

test("the README installs from git and from a tarball, with npm and with pnpm", () => {
  const kinds = ways.map(
    (way) => `${/pnpm/.test(way) ? "pnpm" : "npm"} ${/git\+/.test(way) ? "git" : "tgz"}`,
  );
  expect(kinds.sort()).toEqual(["npm git", "npm tgz", "pnpm git", "pnpm tgz"]);
});

const trials = ways.flatMap((way) => (/pnpm/.test(way) ? [11] : [11, 12]).map((npm) => [npm, way]));

test.each(trials)("with npm %i, the README's examples run after: %s", (npm, way) => {
  const project = folder({ "package.json": "{}" });
  run(project, "env", `PATH=${pathWithNpm(npm)}`, "sh", "-ec", way.replaceAll("/path/to/clone", clone));
  const installed = join(project, "node_modules/propertyhelper");
  expect(brokenLinks(installed)).toEqual([]);
  expect(existsSync(join(installed, "examples/node_modules"))).toBe(false);
  const filter = (source) => !source.endsWith("node_modules");
  cpSync(join(root, "examples"), join(project, "examples"), { recursive: true, filter });

  const readme = section("README.md");
  for (const block of blocksIn(readme, "js"))
    expect(run(project, "node", "--input-type=module", "-e", block.code)).toBe(printedBy(block));
  for (const block of blocksIn(readme, "console")) {
    const script = `PATH="$PWD/node_modules/.bin:$PATH"\n${scriptOf(block)}`;
    expect(run(project, "sh", "-c", script)).toBe(printedBy(block));
  }
  const required = 'require("propertyhelper/dotenv/config"); typeof require("propertyhelper").loadEnv';
  expect(run(project, "node", "-p", required)).toBe("function\n");
  writeFileSync(join(project, "typed.mts"), 'export { PropertyHelper, type Config } from "propertyhelper";');
  compile(project, "--noEmit --module nodenext typed.mts");
});
