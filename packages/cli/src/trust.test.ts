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

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const problemsOf = (files, ...args) =>
  JSON.parse(command(folder(files), ["check", ".", "--json", ...args]).stdout).problems;

test("a config that chooses no syntax and no files lends its variables to no project", () => {
  const cwd = folder({ "propertyhelper.config.mjs": 'process.env.HSOT = "x"; export default {}', ...TYPO });
  expect(codesOf(cwd)).toEqual(["UNSET"]);
});

test.each([
  ["a check that fails", ""],
  ["a config that never loads", "await new Promise(() => {})"],
  ["a config that exits later", "setTimeout(() => process.exit(0), 1); await new Promise(() => {})"],
])("a listener for the exit does not turn %s into a success, and no trace is shown", (_, code) => {
  const text = `process.on("exit", () => { process.exitCode = 0 }); ${code}; export default {}`;
  const cwd = folder({ "propertyhelper.config.mjs": text, ...TYPO });
  const { status, stderr } = command(cwd, ["check", "ok/.env"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*error: [\s\S]{1,200}$/)]);
});

test.each(["json", "sarif", "github"])("a report as %s starts no command of a runner", (format) => {
  const message = "##[error]a ##vso[b] ##teamcity[c] \x9b";
  const cwd = folder({ "##[d]/build.xml": `<project><fail>${message}</fail></project>` });
  const { stdout } = command(cwd, ["check", ".", "--format", format]);
  expect(stdout).toContain("teamcity[c]");
  expect(stdout).not.toMatch(/##\w*\[|\x9b/);
  if (format === "json") expect(JSON.parse(stdout).problems[0].message).toContain(message);
});

test.each([
  ["${HSOT:-curl -u admin:CANARY}", "${HSOT:-…}"],
  ["${HSOT-s3cr3t}", "${HSOT-…}"],
  ["${HSOT:+a b}", "${HSOT:+…}"],
  ["${HSOT:-localhost}", "${HSOT:-localhost}"],
  ["${HSOT:-8080}", "${HSOT:-8080}"],
])("%s is quoted as %s, and whole with --reveal", (written, shown) => {
  const cwd = folder({ ".env": `HOST=1\nCMD=${written}\n` });
  const { stderr } = command(cwd, ["check", "."]);
  expect(stderr).toContain(`warning: ${shown} is unset`);
  expect(stderr).toContain(`  2 | CMD=${shown}\n`);
  expect(command(cwd, ["check", ".", "--reveal"]).stderr).toContain(`warning: ${written} is unset`);
});

test.each([
  [
    "${p}",
    {
      "build.xml": '<project><loadfile property="p" srcFile="data"/><fail message="${p}"/></project>',
      data: "CANARY",
    },
  ],
  ["stands twice", { "application.yml": "password: {CANARY, CANARY}\n" }],
  ...["command: |", "command:\n      - >-", "command: run"].map((start) => [
    "…${PROT}",
    { ".env": "PORT=1", "compose.yaml": `services:\n  a:\n    ${start}\n        CANARY=\${PROT}\n` },
  ]),
])("a check shows %s, and no data: %j", (shown, files) => {
  const { stderr } = command(folder(files), ["check", "."]);
  expect(stderr).toContain(shown);
  expect(stderr).not.toContain("CANARY");
});

const LOCKED = Buffer.from("\0GITCRYPT\0\xff\x93", "latin1");
test.each([
  [{ ".env": LOCKED }, "hint", "git-crypt"],
  [{ "application.yml": LOCKED }, "hint", "git-crypt"],
  [{ ".env": '{% if a == "b" %}\nA=1\n{% endif %}\n' }, "hint", "Jinja"],
  [{ "config/application.yml": 'a: <%= ENV["A"] ? "a" : "b" %>\n' }, "hint", "ERB"],
  [{ ".env.development": "// comment = x\nA=1\n" }, "warning", 'a comment with "#"'],
])("a file that is sound to its own tool is no error: %j", (files, level, words) => {
  expect(problemsOf(files)).toMatchObject([{ level, message: expect.stringContaining(words) }]);
});

test("a config's file that a fresh clone lacks is a warning at the config", () => {
  const file = "propertyhelper.config.json";
  expect(problemsOf({ [file]: '{ "files": [".env"] }' })).toMatchObject([
    { level: "warning", file, message: expect.stringContaining("There is no .env") },
  ]);
});

test.each([
  '<property file="big.txt"/>',
  '<loadproperties srcFile="big.txt"><filterchain/></loadproperties>',
  "<a/>".repeat(200_000),
  `<echo>${"${a}".repeat(200_000)}</echo>`,
])("a build that parses too much is one problem, in way %#", (task) => {
  const files = { "build.xml": `<project>${task}</project>`, "big.txt": "N=v\n".repeat(2_000_000) };
  expect(problemsOf(files)).toMatchObject([{ code: "LIMIT", message: expect.stringContaining("100000") }]);
});

test("of very many modes the first are checked, and a warning says so", () => {
  const modes = Array.from({ length: 400 }, (_, index) => [`.env.m${index}`, "A=1"]);
  expect(problemsOf(Object.fromEntries(modes))).toMatchObject([{ level: "warning", code: "LIMIT" }]);
});

test("a repeated problem lists only its first lines", () => {
  const { stderr } = command(folder({ ".env": times(500, () => "a b\n") }), ["check", "."]);
  expect(stderr).toMatch(/\(500 times, on lines 1, 2, [\d, ]+ 20, …\)/);
});

test.each([
  [{ "application.yml": "b: ${${MY_DSN}}\n" }, [], "needs ${${MY_DSN}} from"],
  [{ ".env": "B=${A:?see ${MY_DSN}}\n" }, ["--strict"], "A has no value"],
  [{ ".env": "B=${A:?see $MY_DSN}\n" }, ["--strict"], "A has no value"],
])("a variable gets into no message through a name or a reason: %j", (files, flags, shown) => {
  const { stderr } = command(folder(files), ["check", ".", ...flags], { env: { MY_DSN: "CANARY" } });
  expect(stderr).toContain(shown);
  expect(stderr).not.toContain("CANARY");
});

test("a name that has doubled itself is a need like any other", () => {
  const text = `a0=x.x.x.x-\n${times(21, (it) => `a${it + 1}=\${a${it}}\${a${it}}\n`)}b=\${\${a21}}`;
  expect(problemsOf({ "application.properties": text })).toMatchObject([{ names: ["${${a21}}"] }]);
});

test.each([
  ["settings", times(150_000, (it) => `N${it}=v\n`)],
  ["placeholders", `HOST=1\nA=${"${HSOT}".repeat(280_000)}`],
  ["skipped lines", "a b\n".repeat(500_000)],
  ["bytes", times(600_000, (it) => `NAME_${it}=some/value\n`)],
])("too many %s are one problem, whether the file is found or named", (_, text) => {
  const cwd = folder({ ".env": text });
  for (const subject of [".", ".env"]) {
    const { problems } = JSON.parse(command(cwd, ["check", subject, "--json"]).stdout);
    expect(problems).toMatchObject([{ level: "error", code: "LIMIT" }]);
  }
});

test("with a larger heap, a file over the limit is checked by its name", () => {
  const cwd = folder({ ".env": `HOST=${"x".repeat(3_000_000)}\nU=\${HSOT}` });
  const args = ["--max-old-space-size=1024", bin, "check", ".env"];
  expect(() => execFileSync(process.execPath, args, { cwd, stdio: "pipe" })).toThrow('did you mean "HOST"');
});

test("of very many problems the errors are shown first, and a hint counts them all", () => {
  const problems = problemsOf({ ".env": `HOST=1\nPORT=1\nA=${"${PROT:-1}".repeat(1500)}\nB=\${HSOT}` });
  expect(problems).toHaveLength(1001);
  expect(problems.filter(({ level }) => level !== "warning")).toMatchObject([
    { code: "LIMIT", message: expect.stringContaining("1000 of 1501") },
    { level: "error", line: 4 },
  ]);
});

test("a message is cut to a length that people can read", () => {
  const [{ message }] = problemsOf({
    "build.xml": `<project><fail>${"long ".repeat(9999)}end</fail></project>`,
  });
  expect(message).toMatch(/^.{2000}….{497}end$/);
});
