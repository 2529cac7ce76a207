import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PNPM, packages } from "../../scripts/packages.js";
import { folder, root } from "../fixtures.js";

// A new user's shell has none of the settings that npm gives to a script of ours.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|userconfig|cache))|INIT_CWD)/i.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
const tool = (name) => join(root, "node_modules/.bin", name);

const scratch = mkdtempSync(join(tmpdir(), "propertyhelper-install-"));
const tarball = (name) =>
  join(
    scratch,
    readdirSync(scratch).find((file) => file.replace(/-\d.*/, "") === `propertyhelper-${name}`),
  );

/** A git repository of the working tree as it is, committed or not. */
function snapshot() {
  const copy = folder();
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files)
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  run(copy, "git", "init", "--initial-branch=main");
  run(copy, "git", "add", ".");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "--message=Snapshot",
  );
  return copy;
}

beforeAll(() => run(root, "node", "scripts/pack.js", scratch));
afterAll(() => rmSync(scratch, { recursive: true }));

test("core and expander-default bring in nothing else", () => {
  const project = folder({ "package.json": "{}" });
  run(project, "npm", "install", tarball("core"), tarball("expander-default"));
  const script = `const { PropertyHelper } = require("@propertyhelper/core");
    import("@propertyhelper/expander-default").then((it) => {
      const helper = new PropertyHelper({ delegates: it.default(), properties: { a: 1 } });
      try { helper.expand("\${a") } catch (error) { console.log(helper.expand("\${a}"), error.code) }
    })`;
  expect(run(project, "node", "-e", script)).toBe("1 SYNTAX\n");
  expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual([
    "@propertyhelper",
  ]);
  expect(readdirSync(join(project, "node_modules/@propertyhelper"))).toEqual(["core", "expander-default"]);
});

test("every package loads and type-checks, and the command finds a third party's delegate", () => {
  const names = packages.map(({ manifest }) => manifest.name);
  const typed = `${names.map((name, index) => `export * as p${index} from "${name}";`).join("\n")}
    import { PropertyHelper } from "@propertyhelper/core";
    import { antPreset } from "@propertyhelper/preset-ant";
    export const text: string = new PropertyHelper({ delegates: [antPreset()] }).expand("");
    // @ts-expect-error: the types are real, not any
    new PropertyHelper({ delegates: 1 });`;
  const project = folder({
    "package.json": "{}",
    "a.mts": typed,
    "a.cts": typed,
    "third/package.json":
      '{ "name": "third", "version": "1.0.0", "type": "module", "exports": "./index.js" }',
    "third/index.js": readFileSync(join(root, "examples/evaluator.js")),
    "propertyhelper.config.json":
      '{ "delegates": ["@propertyhelper/preset-ant", "@propertyhelper/local-properties", "third"], "properties": { "a": "x" } }',
  });
  run(project, "npm", "install", "--install-links", "./third", ...packages.map(({ name }) => tarball(name)));

  const compare = `for (const name of ${JSON.stringify(names)}) import(name).then((esm) => console.log(
    Object.keys(esm).length > 0 && String(Object.keys(esm).sort()) === String(Object.keys(require(name)).sort())))`;
  expect(run(project, "node", "--no-experimental-require-module", "-e", compare)).toBe(
    "true\n".repeat(names.length),
  );
  for (const [module, resolution] of [
    ["nodenext", "nodenext"],
    ["preserve", "bundler"],
  ]) {
    run(
      project,
      tool("tsc"),
      "--noEmit",
      "--strict",
      "--target",
      "es2022",
      "--module",
      module,
      "--moduleResolution",
      resolution,
      "a.mts",
      "a.cts",
    );
  }
  expect(run(project, join(project, "node_modules/.bin/propertyhelper"), "get", "upper:a")).toBe("X\n");
});

test.each(packages)("publint and arethetypeswrong accept $name", ({ name }) => {
  expect(run(root, tool("publint"), "run", tarball(name), "--strict", "--level", "warning")).toContain(
    "All good",
  );
  run(root, tool("attw"), tarball(name), "--quiet");
  expect(run(root, "tar", "-tf", tarball(name))).toMatch(/package\/LICENSE/);
});

test("an install from git gives a working command", () => {
  const project = folder({
    "package.json": "{}",
    "a.yml": "a: ${b:-1}",
    "build.xml": "<project><echo>${a}</echo></project>",
  });
  run(project, "npm", "install", `git+${pathToFileURL(snapshot())}`);
  expect(
    run(
      project,
      join(project, "node_modules/.bin/propertyhelper"),
      "run",
      "-p",
      "a.yml",
      "--use",
      "stringops",
    ),
  ).toBe("1\n");
});

test("a fresh clone starts with only its result on standard output, and can be versioned and published", () => {
  const copy = snapshot();
  expect(run(copy, "npm", "start", "--", "get", "port", "-p", "examples/app.properties")).toBe("8080\n");
  writeFileSync(join(copy, ".changeset/trial.md"), '---\n"@propertyhelper/core": patch\n---\n\nA trial.\n');
  run(copy, "npx", "changeset", "version");
  run(copy, "npx", ...PNPM, "--recursive", "publish", "--dry-run", "--no-git-checks", "--force");
  const out = run(copy, "node", "scripts/pack.js").trim();
  const manifests = readdirSync(out).map((file) => run(out, "tar", "-xOf", file, "package/package.json"));
  expect(manifests).toHaveLength(packages.length);
  expect(
    manifests.filter(
      (text) => text.includes("workspace:") || JSON.parse(text).version === packages[0].manifest.version,
    ),
  ).toEqual([]);
});
