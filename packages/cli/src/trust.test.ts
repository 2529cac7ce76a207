// What a repository's configs and data can do to the command, and what they cannot.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bin, command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";
import { analyze, findProjects } from "../../project/src/index.js";

const TYPO = { "ok/.env": "HOST=1\nU=${HSOT}\n" };
const script = (code) => `${code}; export default { properties: { ran: "yes" } };`;
const codesOf = (cwd, ...args) =>
  JSON.parse(command(cwd, ["check", ".", "--json", ...args]).stdout).problems.map(({ code }) => code);

test("only the working folder's config runs unasked, and the search for it ends at the repository's top", () => {
  const cwd = folder({ "propertyhelper.config.mjs": script(""), "plain/a": "", "repository/.git/HEAD": "" });
  const ranIn = (below) => command(join(cwd, below), ["get", "ran"]).stdout;
  expect([ranIn("plain"), ranIn("repository")]).toEqual(["yes\n", ""]);
});

test.runIf(process.getuid?.() === 0)("another user's config is passed over", () => {
  const cwd = folder({ "propertyhelper.config.mjs": script(""), "below/a": "" });
  chownSync(join(cwd, "propertyhelper.config.mjs"), 4711, 4711);
  expect(command(join(cwd, "below"), ["get", "ran"])).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  [{ "a/propertyhelper.config.mjs": script("") }],
  [{ "a/propertyhelper.config.json": '{ "syntax": "ant", "delegates": ["file"] }' }],
])("another config that needs code, or reads files, is one warning unless it is trusted: %j", (files) => {
  const cwd = folder(files);
  expect([codesOf(cwd), codesOf(cwd, "--trust")]).toEqual([["UNTRUSTED"], []]);
});

test("a config above the trusted folder runs no code", async () => {
  const cwd = folder({
    "propertyhelper.config.mjs": script("process.env.HAS_RUN = globalThis.hasRun = 1"),
    ...TYPO,
  });
  const access = { trusted: true, trustedFolder: join(cwd, "ok") };
  const [project] = await findProjects(join(cwd, "ok"), access);
  expect((await analyze(project, access)).problems).toMatchObject([{ code: "UNSET" }]);
  expect(globalThis.hasRun).toBeUndefined();
});

test.each([
  ["exits", script("process.exit(0)"), ["CONFIG", "UNSET"]],
  ["prints", script("console.log('a'); process.stdout.write('b')"), ["UNSET"]],
  [
    "never reads its files",
    'export default { syntax: { name: "s", delegates: [], readSettings: () => new Promise(() => {}) } }',
    ["ABORTED", "UNSET"],
  ],
])("a config that %s leaves the report whole", (_, text, codes) => {
  const cwd = folder({ "a/propertyhelper.config.mjs": text, ...TYPO });
  expect(codesOf(cwd, "--trust", "--timeout", "3")).toEqual(codes);
});

test("a config that never loads does not make a command pass", () => {
  const { status, stderr } = command(
    folder({ "propertyhelper.config.mjs": script("await new Promise(() => {})") }),
    ["list"],
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("never answered")]);
});

test("the variables that a config loads count for its own project", () => {
  const text = 'process.env.LOADED = "1"; export default { syntax: "dotenv" };';
  expect(codesOf(folder({ "propertyhelper.config.mjs": text, ".env": "A=${LOADED}" }))).toEqual([]);
});

const STARS = `${"*a".repeat(14)}*b`;
test.each([
  ["a backtracking .gitignore", { ".gitignore": STARS, [`${"a".repeat(99)}/x`]: "" }, ["UNSET"]],
  [
    "a very long line of a .gitignore",
    { ".gitignore": `${"a?".repeat(500_000)}\nout`, "out/.env": 'A="' },
    ["UNSET"],
  ],
  [
    "a .gitignore in Latin-1",
    { ".gitignore": Buffer.from("# \xe9\nout", "latin1"), "out/.env": 'A="' },
    ["UNSET"],
  ],
  ["a huge .env", { "a/.env": "A=1\n".repeat(2_750_000) }, ["LIMIT", "UNSET"]],
  [
    "a large .env with many modes",
    Object.fromEntries([
      ["a/.env", Array.from({ length: 90_000 }, (_, index) => `A${index}=1\n`).join("")],
      ...Array.from({ length: 50 }, (_, index) => [`a/.env.m${index}`, ""]),
    ]),
    ["LIMIT", "UNSET"],
  ],
])("%s stops no other project", (_, files, codes) => {
  expect(codesOf(folder({ ...files, ...TYPO })).slice(-codes.length)).toEqual(codes);
});

test("a pipe is not waited for, as a manifest or as a config's file", () => {
  const cwd = folder({ "a/propertyhelper.config.json": '{ "files": ["pipe"] }', ...TYPO });
  execFileSync("mkfifo", [join(cwd, "package.json"), join(cwd, "a/pipe")]);
  expect(codesOf(cwd)).toEqual(["IO", "UNSET"]);
});

test("a message quotes a line's key and placeholder, and the rest only with --reveal", () => {
  const cwd = folder({ ".env": "PORT=1", "compose.yaml": "command: login admin hunter2 ${PROT} hunter2\n" });
  expect(command(cwd, ["check", "."]).stderr).toContain("  1 | command: …${PROT}…\n");
  expect(command(cwd, ["check", ".", "--reveal"]).stderr).toContain("admin hunter2 ${PROT} hunter2");
});

test("a build's message starts no command of a CI runner", () => {
  const cwd = folder({ "build.xml": "<project><fail>a\n  ::error::x ##[error]y</fail></project>" });
  const { stderr } = command(cwd, ["check", "."]);
  expect(stderr).toContain(":error::x");
  expect(stderr).not.toMatch(/^\s*::|##\[/m);
});

test("in a report for GitHub, a path counts from the repository's top", () => {
  const cwd = folder({ ".git/HEAD": "", ...TYPO });
  expect(command(join(cwd, "ok"), ["check", ".", "--format", "github"]).stdout).toContain("file=ok/.env,");
});

test("Ctrl-C while a result is written leaves no draft", async () => {
  const cwd = folder({ t: "${a}\n".repeat(4_000_000), out: "old" });
  const child = spawn(process.execPath, [bin, "expand", "t", "-o", "out", "-Da=a-long-secret"], { cwd });
  const watcher = watch(cwd, () => child.kill("SIGINT"));
  await once(child, "exit").finally(() => watcher.close());
  expect(readdirSync(cwd).sort()).toEqual(["out", "t"]);
  expect([3, 56_000_000]).toContain(readFileSync(join(cwd, "out")).length);
});
