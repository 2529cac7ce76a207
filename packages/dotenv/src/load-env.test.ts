import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as v from "valibot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { folder } from "../../../tests/fixtures.js";
import { runIn, userProject } from "../../../tests/user-project.js";
import { loadEnv, loadEnvSync } from "./index.js";

const load = (text, options) =>
  loadEnv({ cwd: folder({ ".env": text }), env: {}, onWarning() {}, ...options });

test.each([
  ["ID=7\nA='k$$9${ID}'", "k$$9${ID}"],
  ["ID=7\nA=`$ID`", "$ID"],
  ['A="C:\\temp\\\\new \\"x\\" \\$5 $$"', 'C:\\temp\\\\new "x" $5 $$'],
  ["A=\\$5#6 # note", "$5#6"],
  ["A=$(touch x)", "$(touch x)"],
  ["A=1\nA=${A}2\nA=$A$A", "1212"],
  ["A=${A:-first}", "first"],
  ["A=$A", ""],
  ["A=$B\nB=1\nB=2", "2"],
  ["app-id=1\na.b=2\nA=${app-id}${a.b}${other-3}", "123"],
  ["B='$C'\nC=1\nA=${N:-$B}", "$C"],
])("%j gives %j", async (text, expected) => expect((await load(text)).values.A).toBe(expected));

test("the default files, strongest first, and a key that adds to a weaker one's value", async () => {
  const cwd = folder({
    ".env": "A=0\nB=0",
    ".env.local": "A=${A}1",
    ".env.test": "A=${A}2",
    ".env.test.local": "A=${A}3",
    ".env.x/f": "",
  });
  expect(loadEnvSync({ cwd, env: {}, mode: "test" }).values).toEqual({ A: "0123", B: "0" });
  expect(loadEnvSync({ cwd, env: { NODE_ENV: "test" } }).values.A).toBe("0123");
  expect(loadEnvSync({ cwd, env: {}, mode: "x" }).values.A).toBe("01");
  await expect(loadEnv({ cwd, files: ["none"] })).rejects.toMatchObject({ code: "IO" });
});

test.each([
  [false, { P: "$a", Q: "$a" }],
  [true, { P: "$a:b", Q: "$a:b" }],
])("with override %s", async (override, expected) => {
  const env = { P: "$a" };
  expect((await load("P=$P:b\nQ=$P", { env, override })).values).toEqual(expected);
  expect(env).toEqual(expected);
});

test("an unset name is listed with its place, or with strict is an error that writes nothing", async () => {
  const text = "A=1\nB=x/$NOPE${ALSO:-}";
  expect((await load(text)).unset).toEqual([
    { name: "NOPE", file: expect.stringMatching(/\.env$/), line: 2 },
  ]);
  const env = {};
  await expect(load(text, { env, strict: true })).rejects.toMatchObject({
    code: "UNSET",
    line: 2,
    property: "NOPE",
  });
  await expect(load("A=$B\nB=$A", { env })).rejects.toMatchObject({ code: "CIRCULAR" });
  expect(env).toEqual({});
});

test("a secret store is asked, but not for a key that the environment has", async () => {
  const asked = [];
  const delegates = { name: "vault", prefix: "vault:", evaluate: async (name) => `$s${asked.push(name)}` };
  const { values } = await load("A=${vault:a}\nB=${vault:b}", { delegates, env: { B: "b" } });
  expect([values, asked]).toEqual([{ A: "$s1", B: "b" }, ["vault:a"]]);
});

describe.each([
  ["zod", z.object({ PORT: z.string().regex(/^\d+$/).transform(Number), HOME: z.string() })],
  ["valibot", v.object({ PORT: v.pipe(v.string(), v.digits(), v.transform(Number)), HOME: v.string() })],
])("a schema of %s", (_library, schema) => {
  test("gives the config, from the files and the environment", async () => {
    expect((await load("PORT=80", { schema, env: { HOME: "/h" } })).config).toEqual({ PORT: 80, HOME: "/h" });
  });

  test("names what supplied a wrong value, quotes none and writes nothing", async () => {
    const env = {};
    const error = await load("\nPORT=hunter2", { schema, env }).catch((it) => it);
    expect(error).toMatchObject({
      code: "SCHEMA",
      line: 2,
      message: expect.stringMatching(/\.env:2: PORT .*\nHOME is unset/),
    });
    expect([error.message.includes("hunter2"), env]).toEqual([false, {}]);
    await expect(load("PORT=80", { schema, env: { PORT: "x", HOME: "" } })).rejects.toThrow(
      /^PORT, from the environment/,
    );
  });
});

test.each(["--import", "--require"])("%s @propertyhelper/dotenv/config fills process.env", (flag) => {
  const project = userProject();
  writeFileSync(join(project, ".env"), "A=1\nB=${A}2");
  expect(runIn(project, process.execPath, flag, "@propertyhelper/dotenv/config", "-p", "process.env.B")).toBe(
    "12\n",
  );
});

async function warningsOf(text, options) {
  const warnings = [];
  await load(text, { onWarning: ({ message }) => warnings.push(message), ...options });
  return warnings;
}

test.each([
  ["A=a-$sword", /\.env:1: The value of A uses an unset name.*single quotes.*\$sword$/],
  ["A=$${B}", /has "\$\$" before a brace/],
  ["A='ab\\$12'", /in single quotes, where dotenv-expand/],
  ["B=1\nA=C:\\\\$B", /before a placeholder/],
  ['A="a\\"b"', /loses its backslash/],
  ['A="C:\\\\new"', /is a line end in dotenv/],
  ["A=a#b", /dotenv sees a comment/],
  ["A=#fff", /dotenv sees a comment/],
])("%j gets one warning", async (text, warning) => {
  expect(await warningsOf(text)).toEqual([expect.stringMatching(warning)]);
});

test("an ordinary file gets no warning, and neither does a value that loses", async () => {
  const lines = [
    "A='pa$$word'",
    "B=\\$\\$5 # note",
    'C="a#b\\n${N:-x}"',
    "D=$E",
    "E=",
    'F="D:\\data\\"',
    "G=1#2",
    "G=3$$4",
    "I: ${N:-#fff}",
  ];
  expect(await warningsOf([...lines, "H=$$$NOPE"].join("\n"), { env: { H: "h" } })).toEqual([]);
});

test("dotenv's processEnv takes the place of the process's variables", () => {
  const processEnv = {};
  loadEnvSync({ cwd: folder({ ".env": "KEPT_APART=1" }), processEnv });
  expect([processEnv, process.env.KEPT_APART]).toEqual([{ KEPT_APART: "1" }, undefined]);
});

test("the files that are named as in dotenv are read", () => {
  const cwd = folder({ ".env": "A=default", a: "A=a", b: "A=b" });
  const valueWith = (options) =>
    loadEnvSync({ cwd, env: {}, onWarning: expect.unreachable, ...options }).values.A;
  expect(valueWith({ path: "a", quiet: true })).toBe("a");
  expect(valueWith({ path: ["none", undefined, "a", "b"] })).toBe("a");
  expect(() => valueWith({ path: true })).toThrow(/option path must be/);
  expect(valueWith({ path: ["a", "b"], override: true })).toBe("b");
  expect(valueWith({ path: pathToFileURL(join(cwd, "b")) })).toBe("b");
  expect(valueWith({ env: { DOTENV_CONFIG_PATH: "b" } })).toBe("b");
  expect(valueWith({ env: { DOTENV_CONFIG_PATH: "b" }, path: "a" })).toBe("a");
  expect(valueWith({ env: { DOTENV_PATH: "a", DOTENV_CONFIG_PATH: "b" } })).toBe("a");
  expect(valueWith({ env: { DOTENV_PATH: "", DOTENV_CONFIG_PATH: "b" } })).toBe("default");
  expect(valueWith({ files: ["b"], path: "a" })).toBe("b");
  expect(valueWith({ path: undefined, debug: true })).toBe("default");
});

test("a path alone names the file, and one that is missing loads nothing, with a warning", async () => {
  onTestFinished(() => delete process.env.FROM_PATH_ALONE);
  await loadEnv(join(folder({ a: "FROM_PATH_ALONE=1" }), "a"));
  expect(process.env.FROM_PATH_ALONE).toBe("1");
  const env = {};
  expect([await warningsOf("A=1", { path: "none", env }), env]).toEqual([
    [expect.stringMatching(/none: There is no such file/)],
    {},
  ]);
});

test.each([
  ["win32", false, { Path: "a", B: "a" }],
  ["win32", true, { Path: "a;b", B: "a;b" }],
  ["linux", false, { Path: "a", PATH: ";b", B: ";b" }],
])("on %s with override %s, PATH and Path give %j", async (platform, override, expected) => {
  const cwd = folder({ ".env": "PATH=$PATH;b\nB=$PATH" });
  const spy = vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
  const env = { Path: "a" };
  loadEnvSync({ cwd, env, override, onWarning() {} });
  expect(env).toEqual(expected);
});

test("an option that is neither ours nor dotenv's gets a warning", async () => {
  expect(await warningsOf("A=1", { overide: true, quiet: true, encoding: "utf8" })).toEqual([
    expect.stringMatching(/no option "overide".* override,/),
  ]);
});

test.each(["encrypted:BAbc==", "ENC[AES256_GCM,data:YQ==,type:str]"])(
  "%s is an error, unless the environment has the values in the clear",
  async (value) => {
    const text = `MODE=encrypted:true\nA=${value}\nB=${value}`;
    const env = {};
    await expect(load(text, { env })).rejects.toThrow(/:2: The value of A is encrypted/);
    expect(env).toEqual({});
    expect(await warningsOf(text, { env: { A: "a", B: "b" } })).toEqual([]);
  },
);
