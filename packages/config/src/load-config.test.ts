import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { loadConfig } from "./index.js";

const JSON_NAME = "propertyhelper.config.json";
const evaluator = (name, value = `"${name}"`) =>
  `({ name: "${name}", prefix: "${name}", evaluate: () => ${value} })`;
const bundled = {
  "@propertyhelper/preset-ant": () => import("@propertyhelper/preset-ant"),
  "@propertyhelper/expander-delimited": () => import("@propertyhelper/expander-delimited"),
};

test.each([
  [JSON_NAME, '\uFEFF{ "properties": { "a": "1" }, }'],
  ["propertyhelper.config.mjs", 'export default { properties: { a: "1" } }'],
  ["propertyhelper.config.js", 'module.exports = { properties: { a: "1" } }'],
  ["propertyhelper.config.ts", 'const a: string = "1"; export default { properties: { a } }'],
  ["package.json", '{ "propertyhelper": { "properties": { "a": "1" } } }'],
])("%s is found from a folder below", async (name, content) => {
  const root = folder({ [name]: content, "sub/package.json": '{ "name": "propertyhelper" }' });
  const { helper, path } = await loadConfig({ cwd: join(root, "sub") });
  expect([helper.expand("${a}${file.encoding}"), path]).toEqual(["1UTF-8", join(root, name)]);
});

test("factories, delegates and lists load from packages and paths, and are the whole set", async () => {
  const cwd = folder({
    [JSON_NAME]: JSON.stringify({
      delegates: [["esm-only", { value: "option" }], "one.cjs", "./list.ts", "./compiled.cjs"],
    }),
    "node_modules/esm-only/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
    "node_modules/esm-only/main.js": `export default (options) => ${evaluator("a", "options.value")}`,
    "one.cjs": `module.exports = ${evaluator("b")}`,
    "list.ts": `export default [${evaluator("c")}] as object[]`,
    "compiled.cjs": `exports.__esModule = true; exports.default = () => ${evaluator("d")}`,
  });
  const { helper } = await loadConfig({ cwd });
  expect(["a", "b", "c", "d", "os.name"].map((name) => helper.getProperty(name))).toEqual([
    "option",
    "b",
    "c",
    "d",
    undefined,
  ]);
  expect(helper.expand("${a}")).toBe("${a}");
});

test("every key of the first format opens, and all sources resolve together", async () => {
  const config = {
    $schema: "schema.json",
    delegates: [
      "@propertyhelper/preset-ant",
      ["@propertyhelper/expander-delimited", { open: "{{", close: "}}" }],
    ],
    files: ["1.properties", "2.yml"],
    properties: { b: "inline", n: 1 },
    onUnset: "throw",
    limits: { depth: 9, characters: 99, fileBytes: 99 },
    tasks: ["./task.mjs"],
  };
  const cwd = folder({
    [JSON_NAME]: JSON.stringify(config),
    "1.properties": "a=1\nb=1\nc={{d}}",
    "2.yml": "c: 2\nd: ${a}",
    "task.mjs": "export default [1]",
  });
  const { helper, tasks } = await loadConfig({ cwd, bundled, settings: [{ name: "a", value: "given" }] });
  expect([
    helper.expand("${a} ${b} ${c}"),
    helper.getProperty("n"),
    helper.onUnset,
    helper.limits,
    tasks,
  ]).toEqual(["given inline given", 1, "throw", config.limits, [1]]);
  const schema = JSON.parse(readFileSync(new URL("../schema.json", import.meta.url), "utf8"));
  expect(Object.keys(schema.properties)).toEqual([
    ...Object.keys(config),
    "templates",
    "exclude",
    "syntax",
    "only",
    "profiles",
    "secrets",
    "timeout",
    "formats",
  ]);
  expect(Object.keys(schema.properties.limits.properties)).toEqual(Object.keys(config.limits));
});

test.each([
  ['"delegats": []', /:2:1: The key "delegats" is unknown; did you mean "delegates"\?/],
  ['"onUnset": "thorw"', /did you mean "throw"/],
  ['"files": "a"', /The value of files must be an array, not a string/],
  ['"limits": { "depth": 0 }', /The limit depth must be a whole number/],
  [
    '"delegates": ["@acme/vault/sub"]',
    /:2:15: The module .* is not found; .*pnpm add @acme\/vault \(or correct the name\)\.$/,
  ],
  ['"delegates": ["./none.mjs"]', /no such file/],
  ['"delegates": ["./bad.mjs"]', /"\.\/bad.mjs" gives no delegate: The delegate "bad" needs/],
  [
    '"delegates": [["@propertyhelper/expander-delimited", { "opne": "a" }]]',
    /:2:56: The option "opne" in delegates\[0\]\[1\] is unknown; did you mean "open"/,
  ],
  ['"delegates": [["@propertyhelper/expander-delimited", { "open": "a" }]]', /The option close/],
  ['"delegates": [["@propertyhelper/preset-ant", { "a": 1 }]]', /The option "a" .* is unknown/],
  ['"files" []', /:2:9: The config is not valid JSON/],
])("%s is refused", async (line, message) => {
  const cwd = folder({
    [JSON_NAME]: `{\n${line}}`,
    "pnpm-lock.yaml": "",
    "bad.mjs": 'export default { name: "bad" }',
  });
  await expect(loadConfig({ cwd, bundled })).rejects.toThrow(message);
});

test("a config chooses a syntax, profiles and a file's format", async () => {
  const cwd = folder({
    "propertyhelper.config.json": JSON.stringify({
      syntax: "spring",
      profiles: ["live"],
      files: ["settings"],
      formats: { settings: "yaml" },
    }),
    settings: "a: ${none:1}\n---\nspring.config.activate.on-profile: live\nb: ${a}",
  });
  expect((await loadConfig({ cwd })).helper.expand("${b}")).toBe("1");
  expect((await loadConfig({ cwd, profiles: [] })).helper.expand("${b:none}")).toBe("none");
});

test("a shared config behind a link finds its own dependencies", async () => {
  const store = "node_modules/.pnpm/shared/node_modules";
  const cwd = folder({
    [`${store}/shared/config.json`]: '{ "delegates": ["own"] }',
    [`${store}/shared/config.mjs`]: 'import own from "own"; export default { delegates: [own, "own"] };',
    [`${store}/own/package.json`]: '{ "type": "module", "main": "index.js" }',
    [`${store}/own/index.js`]: 'export default { name: "own", evaluate: () => "found" };',
  });
  symlinkSync(join(cwd, store, "shared"), join(cwd, "node_modules/shared"));
  for (const name of ["config.json", "config.mjs"])
    expect((await loadConfig({ cwd, path: `node_modules/shared/${name}` })).helper.getProperty("a")).toBe(
      "found",
    );
});

test.each([
  ["c.mjs", "export default"],
  ["c.ts", "export default"],
  ["c.cjs", "module.exports ="],
])("an edited %s gives its new values", async (path, start) => {
  const cwd = folder();
  for (const a of [1, 2, 3, 1]) {
    writeFileSync(join(cwd, path), `${start} { properties: { a: ${a} } };`);
    expect((await loadConfig({ cwd, path })).helper.getProperty("a")).toBe(a);
  }
});

test("a named encoding is the config's only if that shows none", async () => {
  for (const bytes of [Buffer.from("Да"), Buffer.from([0xc4, 0xe0])]) {
    const cwd = folder({
      "c.json": Buffer.concat([Buffer.from('{"properties":{"a":"'), bytes, Buffer.from('"}}')]),
    });
    expect(
      (await loadConfig({ cwd, path: "c.json", encoding: "windows-1251" })).helper.getProperty("a"),
    ).toBe("Да");
  }
});

test.each([
  ["Windows-1252", (text) => Buffer.from(text.replace("€", "\x80"), "latin1")],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16LE with no mark", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16BE with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
])("a config in %s opens", async (_encoding, save) => {
  const object = '{ "properties": { "a": "Köln €" } }';
  const cwd = folder({ "c.json": save(object), "c.mjs": save(`export default ${object};`) });
  for (const path of ["c.json", "c.mjs"])
    expect((await loadConfig({ cwd, path })).helper.getProperty("a")).toBe("Köln €");
});

describe("a short name among the delegates", () => {
  const bundled = { "@propertyhelper/evaluator-env": () => import("@propertyhelper/evaluator-env") };
  const load = (config, files) =>
    loadConfig({ cwd: folder({ ...files, "propertyhelper.config.json": JSON.stringify(config) }), bundled });

  test.each(["env", "Env", "evaluator-env"])("%s is this project's own", async (name) => {
    const { helper } = await load({ delegates: [[name, { env: { A: "1" } }]] });
    expect(helper.getProperty("env.A")).toBe("1");
  });

  test("beats a package that is installed", async () => {
    const files = { "node_modules/env/index.js": 'module.exports = { name: "theirs", evaluate() {} };' };
    expect((await load({ delegates: ["env"] }, files)).helper.delegates).toMatchObject([{ name: "env" }]);
  });

  test.each([
    [{ delegates: ["nestd"] }, "did you mean nested?"],
    [{ delegates: ["evaluator-evn"] }, "did you mean evaluator-env?"],
    [{ delegates: ["vault"] }, "it must be one of"],
    [{ delegates: ["plugins/vault.js"] }, "no such file"],
    [{ delegates: ["mine.js"] }, "no such file"],
    [{ syntax: "docker-compose" }, 'did you mean the syntax "compose"?'],
    [{ tasks: ["ant-contrib"] }, '"@propertyhelper/tasks-contrib"'],
  ])("in %j sends nobody to a stranger's package", async (config, advice) => {
    await expect(load(config)).rejects.toThrow(advice);
  });
});

test("tree gives the merged properties with the types of their files", async () => {
  const cwd = folder({
    "a.yaml": "db: { port: 5432, url: 'h:${db.port}' }\nhosts: [a, b]\ncopy: ${hosts}\nnone: []",
    "b.json": '{ "db": { "port": 1, "tls": true } }',
  });
  const settings = [{ name: "db.port", value: "6000", user: true }];
  const { helper, tree } = await loadConfig({ cwd, path: false, files: ["a.yaml", "b.json"], settings });
  expect(tree()).toEqual({
    db: { port: 6000, url: "h:6000", tls: true },
    hosts: ["a", "b"],
    copy: ["a", "b"],
    none: [],
  });
  expect(helper.getProperty("none")).toBeUndefined();
});
