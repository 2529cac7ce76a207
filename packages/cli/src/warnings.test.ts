import { expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, line, env) => command(folder(files), line.split(" "), { env });

test.each(["${A:?x}", "${A B}", "$NO_SUCH"])("%s stays in a comment, also on standard input", (text) => {
  const input = `services: # ${text}\n  a: \${B}\n`;
  const cwd = folder({ "c.yaml": input });
  for (const file of ["c.yaml", "-"])
    expect(command(cwd, ["expand", file, "--syntax", "compose", "-DB=1"], { input })).toMatchObject({
      stdout: `services: # ${text}\n  a: 1\n`,
      stderr: "",
    });
});

test("an encrypted value is an error where it is used, once for a file", () => {
  const files = { "s.yaml": "a: ENC[AES256_GCM,data:YQ==]\nb: ENC[AES256_GCM,data:Yg==]\nc: ${b}\nd: 1\n" };
  const said = (line) => run(files, `${line} -p s.yaml`).stderr;
  expect(said("get c")).toMatch(/^s.yaml:2: error: The value of b is encrypted by SOPS.*\n$/);
  expect(said("list")).toMatch(/^s.yaml:1: error: .*\n$/);
  expect(said("get d") + said("get c -Db=clear")).toBe("");
});

test.each([
  ["${V/#/pre-}", "abc", true],
  ["${V/%c/x}", "abc", true],
  ["${V/#/}", "#fff", false],
  ["${V//%20/_}", "abc", false],
  ["${V/\\#/x}", "abc", false],
])("stringops' %s on %s warns of an anchor: %s", (t, value, warns) => {
  for (const line of ["expand t", `get w -Dw=${t}`])
    expect(run({ t }, `${line} --use stringops -DV=${value}`).stderr.includes(t)).toBe(warns);
});

test("where an unset name stops list, each way on that it names works", () => {
  const files = { "application.yml": "a: ${NO_SUCH}\nb: 1\n", "keep.json": '{"onUnset": "keep"}' };
  const list = (more) => run(files, `list --syntax spring -p .${more}`);
  expect(list("")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/-DNAME=VALUE.*"onUnset": "keep"/),
  });
  for (const way of [" -DNO_SUCH=x", " --config keep.json"]) expect(list(way).stdout).toContain("b=1");
});

test("under compose, a dashed name gets a warning only if it is set and not escaped", () => {
  const files = { "v.yaml": "app-id: abc\nv: ${app-id}\n", t: "$${app-id} ${no-id} ${app-id}" };
  const { stdout, stderr } = run(files, "expand t --syntax compose -p v.yaml");
  expect(stdout).toBe("${app-id} id id");
  expect(stderr).toMatch(/^t:1:21: warning: .*app-id is not used.*\n$/);
  expect(run(files, "get v --syntax compose -p v.yaml").stderr).toMatch(/^v.yaml:2:4: warning: .*app-id/);
  const env = { ".env": "app-id=abc\nV=${app-id}" };
  expect(run(env, "get V --syntax compose -p .").stderr).toMatch(/^.env:2:3: warning: .*app-id/);
});

test.each([
  ["b.yaml", "h: [1, 2]", "h[0]"],
  ["b.properties", "h[0]=1\nh[1]=2", "h.0"],
])("a template, exec and the tree agree on an override of %s", (name, text, item) => {
  const files = {
    [name]: text,
    t: "${h.0} ${h[0]}",
    "p.js": "console.log(process.env.h_0, process.env.h_0_)",
  };
  const printed = (line, rest = "") => run(files, `${line} -p ${name} -D${item}=9${rest}`).stdout.trim();
  expect([printed("expand t"), printed("exec", " -- node p.js")]).toEqual(["9 9", "9 9"]);
  expect(JSON.parse(printed("get h --json"))).toEqual(name === "b.yaml" ? [9, 2] : ["9", "2"]);
});

test.each(["dotenv", "compose"])("under %s, a mangled path and joined quotes get a warning", (syntax) => {
  const env = ['DIR="C:\\new\\reports"', 'A=a"b c"', "OK='C:\\new'", 'TEXT="Q:\\nWhat"'].join("\n");
  expect(run({ ".env": env }, `list -p .env --syntax ${syntax}`).stderr.match(/^\.env.*/gm)).toEqual([
    expect.stringMatching(/^\.env:1: warning: .*DIR loses a backslash/),
    expect.stringMatching(/^\.env:2: warning: .*A keeps its inner quotes/),
  ]);
});

test("a check does not advise the syntax that it has", () => {
  const { stderr } = run({ t: "${PORT:-8080}" }, "check t --syntax envsubst");
  expect(stderr).toContain("check it with --syntax compose or dotenv.");
});
