// The command's face of a check: its options, its reports and its advice.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import pty from "@lydell/node-pty";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { bin, command } from "../../../../tests/command.js";
import { folder } from "../../../../tests/fixtures.js";

const TREE = { "a/.env": "HOST=h\nURL=$HSOT\n", "b/compose.yaml": "image: ${REGISTRY}\n" };

test("the text ends with one line of totals", () => {
  const { status, stdout, stderr } = command(folder(TREE), ["check", "."]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr.split("\n")).toEqual([
    expect.stringMatching(
      /^a\/.env:2:5: error: \$HSOT is unset; did you mean "HOST"\? That name is at a\/.env:1.$/,
    ),
    "  2 | URL=$HSOT",
    "    |     ^^^^^",
    "b/compose.yaml:1:8: hint: This project needs REGISTRY from outside.",
    "Checked 2 projects in 2 files: 1 error, 0 warnings, 1 hint.",
    "",
  ]);
});

test.each([
  [["b", "b", "--strict"], {}, 1, /Checked 1 project in 1 file: 1 error/],
  [["b", "--strict", "-DREGISTRY=r"], {}, 0, /0 errors/],
  [["b", "--strict"], { REGISTRY: "r" }, 0, /0 errors/],
  [["b", "--syntax", "ant"], {}, 1, /leave out --syntax/],
  [["b", "--format", "xml"], {}, 2, /text, json, github, sarif/],
  [["b", "--format", "sarif", "--json"], {}, 2, /exclude each other/],
  [["empty"], {}, 0, /warning: There is nothing to check.*Compose.*\.env.*Spring.*build\.xml.*config/],
  [["empty", "--strict"], {}, 1, /error: There is nothing to check/],
  [["b/compose.yaml"], {}, 1, /^b\/compose.yaml:1:8: error: \$\{REGISTRY\} is unset/],
])("check %j with %j ends with %i", (args, env, status, said) => {
  const run = command(folder({ ...TREE, "empty/readme": "" }), ["check", ...args], { env });
  expect([run.status, run.stderr]).toEqual([status, expect.stringMatching(said)]);
});

test("a file's report holds what would have been said, and what stopped the check", () => {
  const cwd = folder({ t: "${a}", "broken.json": "{" });
  const problemsOf = (...args) => JSON.parse(command(cwd, ["check", "--json", ...args]).stdout).problems;
  expect(problemsOf("t")).toEqual([
    {
      level: "error",
      code: "UNSET",
      message: "${a} is unset.",
      file: "t",
      line: 1,
      column: 1,
      endLine: 1,
      endColumn: 5,
    },
  ]);
  expect(problemsOf("t", "-p", "broken.json")).toMatchObject([{ code: "SYNTAX", file: "broken.json" }]);
});

test("a build's problems with one cause are one, and did you mean comes first", () => {
  const echoes = ["a", "b", "c"].map((name) => `<echo>\${has}${name}</echo>\n`).join("");
  const cwd = folder({
    "build.xml": `<project><available property="has" classname="x.Y"/>\n${echoes}<echo>\${one}\${two}\${one}</echo></project>`,
  });
  const warnings = command(cwd, ["check", "-f", "build.xml"]).stderr.match(/warning.*/g);
  expect(warnings).toEqual([
    expect.stringMatching(/is uncertain.*The same holds for .*line 3.* and .*line 4/),
    expect.stringMatching(/\$\{one\} is unset.*The same holds for two\.$/),
  ]);
});

const HOSTILE = {
  "a,b:c%\n::error::x #1/application.yml": 'x: "${a\\n%0A}"\ny: "${[a](b) {0}}"\n',
};

test("in annotations, a user's text starts no command and no property", () => {
  const { stdout } = command(folder(HOSTILE), ["check", ".", "--format", "github", "--strict"]);
  const lines = stdout.trimEnd().split(/[\r\n]/);
  expect(lines).toHaveLength(2);
  for (const line of lines)
    expect(line).toMatch(
      /^::error file=a%2Cb%3Ac%25%0A%3A%3Aerror%3A%3Ax #1\/application.yml,line=\d,col=5,/,
    );
});

test("SARIF keeps to its schema, and a user's text is no link and no parameter there", () => {
  const path = createRequire(import.meta.url).resolve(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  const ajv = new Ajv({ schemaId: "auto", validateSchema: false, meta: false });
  const isValid = ajv.compile(JSON.parse(readFileSync(path, "utf8")));
  const cwd = folder({ ...TREE, ...HOSTILE, "c/.env": 'A="', "empty/x": "" });
  const logOf = (...args) => JSON.parse(command(cwd, ["check", ...args, "--format", "sarif"]).stdout);
  for (const log of [logOf("."), logOf("empty"), logOf("b", "-DREGISTRY=r")])
    expect(isValid(log), ajv.errorsText(isValid.errors)).toBe(true);
  const [{ results }] = logOf(dirname(Object.keys(HOSTILE)[0]), "--strict").runs;
  expect(results[1].message.text).toContain("${{\\[a\\](b) {{0}}}}");
  expect(decodeURIComponent(results[1].locations[0].physicalLocation.artifactLocation.uri)).toBe(
    Object.keys(HOSTILE)[0],
  );
  expect(isValid({ ...logOf("."), runs: [{ results }] })).toBe(false);
});

test("a long check shows its progress on a terminal, and clears it", async () => {
  const cwd = folder({
    "a/propertyhelper.config.mjs":
      "await new Promise((resolve) => setTimeout(resolve, 1100)); export default {};",
  });
  const terminal = pty.spawn(process.execPath, [bin, "check", ".", "--trust"], { cwd, name: "xterm" });
  let shown = "";
  terminal.onData((data) => (shown += data));
  await new Promise((resolve) => terminal.onExit(resolve));
  expect(shown).toContain("Checking project 1 of 1...\r\x1b[KChecked 1 project");
  expect(command(cwd, ["check", ".", "--trust"]).stderr).toMatch(/^Checked/);
});

test("the text says a repeated typo once, and a report gives each place", () => {
  const cwd = folder({ ".env": "HOST=h\nA=$HSOT/$HSOT\nB=$HSOT\n" });
  expect(command(cwd, ["check", "."]).stderr.match(/error:.*/g)).toEqual([
    'error: $HSOT is unset; did you mean "HOST"? That name is at .env:1. (3 times, on lines 2, 3)',
  ]);
  expect(JSON.parse(command(cwd, ["check", ".", "--json"]).stdout).problems).toHaveLength(3);
});
