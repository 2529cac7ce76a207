// With no flags, the files choose the syntax and the sources, and every command gives the same answer.
import { describe, expect, test } from "vitest";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, line, env, input) => command(folder(files), line.split(" "), { env, input });
const config = (content) => ({ "propertyhelper.config.json": JSON.stringify(content) });
const COMPOSE = {
  ".env": "TAG=7\nA=${TAG}#x",
  "compose.yaml": "services:\n  $k:\n    image: a:$TAG # $NO\n",
};
const SPRING = { "application.yml": "port: ${NO_PORT:80}\nA: p${port}\n" };

describe.each([
  ["a .env", { ".env": "B=1\nA=x$B" }, "x1"],
  ["a mode's file", { ".env": "A=1", ".env.ci": "A=2" }, "2", { NODE_ENV: "ci" }],
  ["a file that a variable names", { "vars.txt": "A=3" }, "3", { DOTENV_PATH: "vars.txt" }],
  ["a Compose project", COMPOSE, "7#x"],
  ["Spring's files", SPRING, "p80"],
  ["a Maven module", { "src/main/resources/application.properties": "A=${NO_A:m}" }, "m"],
  ["Spring's folder config", { "config/application.properties": "A=${NO_A:c}" }, "c"],
  [
    "a .env beside a build",
    { ".env": "A=e", "build.xml": '<project><property name="A" value="b"/></project>' },
    "e",
  ],
  ["an example beside Spring's files", { ...SPRING, ".env.example": "A=" }, "p80"],
  ["a config that only has guards", { ".env": "B=1\nA=$B", ...config({ secrets: ["PIN"] }) }, "1"],
  ["a config that names the syntax", { ...COMPOSE, ...SPRING, ...config({ syntax: "spring" }) }, "p80"],
  [
    "a config that names files",
    { ".env": "A=e", "a.json": '{"A":"j"}', ...config({ files: ["a.json"] }) },
    "j",
  ],
])("in a folder with %s", (_, files, value, env = {}) => {
  test("get, list and explain agree", () => {
    const cwd = folder(files);
    const ask = (line) => command(cwd, line.split(" "), { env }).stdout;
    expect(ask("get A")).toBe(`${value}\n`);
    expect(JSON.parse(ask("list --format json")).A).toBe(value);
    expect(JSON.parse(ask("explain A --json")).value).toBe(value);
  });
});

test.each([
  ["get A --syntax dotenv", "1\n"],
  ["get A --syntax spring", "p80\n"],
  ["get A -p .env", "1\n"],
  ["get A -p application.yml", "p80\n"],
  ["get A -p sub", "s\n"],
  ["get port -p .env -p application.yml", "${NO_PORT:80}\n"],
  ["exec -- printenv A", "1\n"],
])("among several projects, %s chooses", (line, stdout) => {
  const files = { ".env": "B=1\nA=$B", ...SPRING, "sub/application.properties": "A=${NO_A:s}" };
  expect(run(files, line)).toMatchObject({ status: 0, stdout });
});

test("among several projects, no choice is an error that names each flag", () => {
  const { status, stderr } = run({ ...COMPOSE, ".env.local": "A=2" }, "list");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/--syntax compose or --syntax dotenv.*-p/)]);
});

test.each([
  ["expand compose.yaml", "services:\n  $k:\n    image: a:7 # $NO\n"],
  ["expand compose.yaml --syntax compose", "services:\n  $k:\n    image: a:7 # $NO\n"],
  ["expand compose.yaml -p prod.env", "services:\n  $k:\n    image: a:9 # $NO\n"],
  ["expand compose.yaml --syntax ant", COMPOSE["compose.yaml"]],
  ["expand sub/compose.yaml", "a: s\n"],
  ["expand application.yml", "port: 80\nA: p80\n"],
  ["expand web/.env", "H=h # $NO\nA=h\nB='$H'\n"],
  ["expand .env.example -DTAG=1", "A=1$B"],
  ["expand sub/compose.yaml t.txt -DX=x", "a: s\nx $TAG"],
])("%s fills each file in its own project", (line, stdout) => {
  const files = {
    ...COMPOSE,
    ...SPRING,
    "prod.env": "TAG=9",
    "sub/compose.yaml": "a: $TAG\n",
    "sub/.env": "TAG=s",
    "web/.env": "H=h # $NO\nA=$H\nB='$H'\n",
    ".env.example": "A=${TAG}$B",
    "t.txt": "${X} $TAG",
  };
  expect(run(files, line)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test.each([
  [".env.production", { ".env": "H=dev" }, "H=prod\nU=http://${H}", "H=prod\nU=http://prod"],
  [".env", {}, "P=a\r\nP=${P}:b # $P\r\n", "P=a\r\nP=a:b # $P\r\n"],
  [
    ".env",
    {},
    `W='a #b'\nU=u:\${W}\nB="\\$W"\nC="it's\\n$W"`,
    `W='a #b'\nU='u:a #b'\nB='$W'\nC="it's\na #b"`,
  ],
  [".env", { "compose.yaml": "" }, "N=1\nFIRST=${N}\nN=2", "N=1\nFIRST=1\nN=2"],
  ["application-qa.yml", { "application.yml": "a: 1" }, "a: 5\nu: ${a}", "a: 5\nu: 5"],
  [
    "application.yml",
    {},
    "v: @v@\na: 1\nu: '${a}'\nb: |\n  x${a}\n---\nspring.config.activate.on-profile: p\na: 2\nu: ${a}",
    "v: @v@\na: 1\nu: '1'\nb: |\n  x1\n---\nspring.config.activate.on-profile: p\na: 2\nu: ${a}",
  ],
  ["application.properties", {}, "#u=${OLD}\na=\\\\\nu=x\\\n ${a}\n", "#u=${OLD}\na=\\\\\nu=x\\\\\n"],
])("expand writes %s with the values that get gives", (name, others, text, stdout) => {
  expect(run({ ...others, [name]: text }, `expand ${name}`)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test("a config that adds a store, or only values, takes no file from its tool", () => {
  const store = { "kv.mjs": 'export default { name: "kv", prefix: "kv:", evaluate: () => "v" };' };
  const files = { ...store, ...config({ delegates: ["./kv.mjs"] }), ".env": "A=${kv:a}" };
  expect([run(files, "get A").stdout, run(files, "check . --strict").status]).toEqual(["v\n", 0]);
  expect(run({ ...COMPOSE, ...config({ properties: { X: 1 } }) }, "check compose.yaml").status).toBe(0);
});

test("what only Spring can work out fails no check, of the file or of its folder", () => {
  for (const what of [".", "application.yml"])
    expect(run({ "application.yml": "id: ${random.uuid}" }, `check ${what} --strict`).status).toBe(0);
});

test("two quoted settings on a line of a .env file are an error", () => {
  expect(run({ ".env": 'A="1" B="2"' }, "list")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line of its own/),
  });
});

test("under compose, exec reads only what Compose reads", () => {
  expect(run({ ...COMPOSE, ".env.local": "TAG=8" }, "exec --syntax compose -- printenv TAG").stdout).toBe(
    "7\n",
  );
});

test.each([
  [{ ".env": "HOST=h\nA=${HSOT}" }, ".env"],
  [{ ".env": "TAG=1", "compose.yaml": "a: ${TGA:-x}\nb: '${'\n" }, "compose.yaml"],
  [{ "application.yml": "host: h", "application-a.yml": "a: ${hsot}" }, "application-a.yml"],
  [{ "build.xml": '<project><property name="host" value="h"/><echo>${hsot}</echo></project>' }, "build.xml"],
])("a named file has the problems that its folder's check finds: %j", (files, name) => {
  const problemsOf = (what) =>
    JSON.parse(run(files, `check ${what} --json`).stdout).problems.filter(({ level }) => level !== "hint");
  expect(problemsOf(name)).toEqual(problemsOf("."));
  expect(problemsOf(name)).not.toEqual([]);
});

test.each([
  ["a reader's", { "a.yaml": "A: !Ref x" }, "get A -p a.yaml"],
  ["a shadowed system property's", { p: "user.name=x" }, "get user.name -p p"],
  ["a shell's name's", {}, "list --format shell -DPATH=x"],
  ["a misplaced option's", {}, "exec printenv A -DA=1"],
  ["a check's", { ".env": "A=1", ".env.example": "B=" }, "check ."],
])("--strict fails on %s warning, and gives no result", (_, files, line) => {
  expect(run(files, line)).toMatchObject({ status: 0, stderr: expect.stringContaining("warning:") });
  expect(run(files, line.replace(" ", " --strict "))).toMatchObject({ status: 1, stdout: "" });
});

test("our short name beats an installed package, in --use as in a config", () => {
  const theirs = { "node_modules/env/index.js": "throw new Error('theirs');" };
  expect(run(theirs, "get env.A --use env", { A: "1" }).stdout).toBe("1\n");
  expect(run({ ...theirs, ...config({ delegates: ["env"] }) }, "get env.A", { A: "1" }).stdout).toBe("1\n");
});
