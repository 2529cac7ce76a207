import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { loadConfig, prepareConfig } from "@propertyhelper/config";
import { explainer, formatExplanation } from "@propertyhelper/explain";
import { setAll } from "@propertyhelper/resolve";
import { afterEach, expect, test, vi } from "vitest";
import { folder, root, rows } from "../../../tests/fixtures.js";

afterEach(() => vi.unstubAllEnvs());

const web = (body) => `services:\n  web: ${body}\n`;

async function variablesOf(files, options) {
  const { helper } = await loadConfig({ cwd: folder(files), path: false, service: "web", ...options });
  return Object.fromEntries(helper.getPropertyNames().map((name) => [name, helper.getProperty(name)]));
}

test.each(rows("services.jsonl", join(root, "tests/fixtures/cases/compose")))(
  "$name gives the variables of docker-compose config",
  async ({ files, env, args, data }) => {
    for (const name of ["HOST", "LEVEL", "MODE", "PORT", "REGION", "STAGE", "URL"])
      vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    expect(await variablesOf(files, { service: args[2] })).toEqual(data);
  },
);

test.each([
  ["010", "8"],
  ["08", "8"],
  ["0x1F", "31"],
  ["1_000", "1000"],
  ["1.10", "1.1"],
  ["1e3", "1000"],
  ["123456789.5", "1.234567895e+08"],
  ["True", "true"],
  ["yes", "yes"],
  ["2001-01-01", "2001-01-01 00:00:00 +0000 UTC"],
  ["2023-02-30", "2023-02-30"],
  ["2024-1-1", "2024-01-01 00:00:00 +0000 UTC"],
  ["2024-01-01 10:00:00", "2024-01-01 10:00:00 +0000 UTC"],
  ["2024-01-01T10:00:00.500+02:00", "2024-01-01 10:00:00.5 +0200 +0200"],
  ['"010"', "010"],
  ["!!str 010", "010"],
])("the scalar %s reaches a container as %j, as under Compose", async (written, A) => {
  expect(await variablesOf({ "compose.yaml": web(`{environment: {A: ${written}}}`) })).toEqual({ A });
});

test.each([
  [
    "an item is filled before it is split",
    { "compose.yaml": web('{environment: ["${P}_URL=${P}", "${ITEM}"]}'), ".env": "P=DB\nITEM='A=$b=c'" },
    { DB_URL: "DB", A: "$b=c" },
  ],
  [
    "!reset removes one key of a map",
    {
      "compose.yaml": web("{environment: {A: 1, B: 2}}"),
      "compose.override.yaml": web("{environment: {A: !reset null}}"),
    },
    { B: "2" },
  ],
  [
    "the project's name is the last name:, in small letters",
    { "compose.yaml": `name: My Shop\n${web("{environment: [A=$COMPOSE_PROJECT_NAME]}")}` },
    { A: "myshop" },
  ],
  [
    "a later document overrides an earlier one",
    { "compose.yaml": `${web("{environment: [A=1, B=1]}")}---\n${web("{environment: [A=2]}")}` },
    { A: "2", B: "1" },
  ],
  [
    "a byte-order mark and CRLF change nothing",
    {
      "compose.yaml": "\ufeffservices:\r\n  web:\r\n    env_file: [a, {path: b, format: raw}]\r\n",
      a: "\ufeffA=1\r\n",
      b: "\ufeffB=2\r\n",
    },
    { A: "1", B: "2" },
  ],
  [
    "a folder named .env is no file, and /dev/null is an empty one",
    { "compose.yaml": web('{env_file: "${MORE:-/dev/null}", environment: [A=1]}'), ".env/pyvenv.cfg": "" },
    { A: "1" },
  ],
])("%s", async (_title, files, expected) => {
  expect(await variablesOf(files)).toEqual(expected);
});

test("given settings and files fill placeholders above .env, and enter no container", async () => {
  const files = {
    "compose.yaml": web("{env_file: $STAGE.env, environment: [A, B]}"),
    ".env": "STAGE=dev\nA=dot\nB=dot",
    "more.env": "A=more$B\nC=more",
    "prod.env": "D=prod",
  };
  const settings = [{ name: "STAGE", value: "prod", user: true }];
  expect(await variablesOf(files, { settings, files: ["more.env"] })).toEqual({
    A: "moredot",
    B: "dot",
    D: "prod",
  });
});

test("the service may be an option of the syntax, and the project may lie in a folder above", async () => {
  const cwd = join(folder({ "compose.yaml": web("{environment: [A]}"), ".env": "A=1", "web/x": "" }), "web");
  const { tree } = await loadConfig({ cwd, path: false, syntax: ["compose", { service: "web" }] });
  expect(tree()).toEqual({ A: "1" });
});

test("a store is asked for what the container gets, and for no other variable", async () => {
  const asked = [];
  const vault = { name: "vault", prefix: "vault:", evaluate: async (name) => asked.push(name) && "pw" };
  const files = { "compose.yaml": web("{environment: [A]}"), ".env": "A=${vault:a}\nB=${vault:b}" };
  expect([await variablesOf(files, { use: [vault] }), asked]).toEqual([{ A: "pw" }, ["vault:a"]]);
});

test("an explanation has the losers and the parts, with a secret masked through each step", async () => {
  vi.stubEnv("TAG", "shell");
  const cwd = folder({
    "compose.yaml": web('{env_file: web.env, environment: {LINK: "${LINK}"}}'),
    "web.env": "LINK=file",
    ".env": "DB_PASSWORD=pw\nTAG=dot\nLINK=${DB_PASSWORD}/${TAG}",
  });
  const { helper, readSettings } = await prepareConfig({ cwd, path: false, service: "web" });
  const listener = explainer();
  setAll(helper.add(listener), await readSettings());
  const text = formatExplanation(listener.explain(helper, "LINK"), (path) => path.slice(cwd.length + 1));
  expect(text.split("\n")).toEqual([
    'LINK = "***/shell"  from compose.yaml:2',
    '  lost: "file" from web.env:1, to compose.yaml:2',
    "  built from:",
    '    LINK = "***/shell"  from .env:3',
    "      built from:",
    '        DB_PASSWORD = "***"  from .env:1',
    '        TAG = "shell"  from the environment',
    '          lost: "dot" from .env:2, to the environment',
  ]);
});

test("a remote include is one warning", async () => {
  const warnings = [];
  const files = { "compose.yaml": `include: [oci://example.invalid/db]\n${web("{environment: [A=1]}")}` };
  expect(await variablesOf(files, { onWarning: (it) => warnings.push(it) })).toEqual({ A: "1" });
  expect(warnings).toMatchObject([{ code: "IMPORT", line: 1 }]);
});

const levels = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const aliases = levels(30, (it) => `x-${it + 1}: &a${it + 1} [*a${it}, *a${it}]\n`).join("");
const diamonds = levels(30, (it) => [`${it}.yml`, `include: [${it + 1}.yml, ${it + 1}.yml]`]);

test.each([
  ["an unknown service", { "compose.yaml": "services: {wbe: {}}" }, /no service "web"; did you mean wbe/],
  [
    "a missing env_file",
    { "compose.yaml": web("{env_file: a.env}") },
    /compose.yaml:2:19: .*a.env does not exist/,
  ],
  ["a missing base", { "compose.yaml": web("{extends: base}") }, /compose.yaml:2:18: .*not in this file/],
  [
    "a cycle of includes",
    { "compose.yaml": "include: [a.yml]", "a.yml": "include: [compose.yaml]" },
    /compose.yaml -> a.yml -> compose.yaml/,
  ],
  [
    "a cycle of extends",
    { "compose.yaml": "services: {web: {extends: db}, db: {extends: web}}" },
    /web -> .*db -> .*web/,
  ],
  ["aliases that multiply", { "compose.yaml": `x-0: &a0 [a]\n${aliases}` }, /limit/],
  [
    "includes that multiply",
    { "compose.yaml": "include: [0.yml]", ...Object.fromEntries(diamonds), "30.yml": "" },
    /limit of 2000 includes/,
  ],
])("%s is an error that names the cause", async (_title, files, message) => {
  await expect(variablesOf(files)).rejects.toThrow(message);
});

test.skipIf(process.platform === "win32")(
  "a pipe as an env_file is an error, and is not waited for",
  async () => {
    const cwd = folder({ "compose.yaml": web("{env_file: pipe}") });
    execFileSync("mkfifo", [join(cwd, "pipe")]);
    await expect(loadConfig({ cwd, path: false, service: "web" })).rejects.toThrow(/pipe: This is a pipe/);
  },
);
