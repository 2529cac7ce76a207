import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "@propertyhelper/config";
import { bundledPackages as bundled } from "@propertyhelper/project";
import { expect, test } from "vitest";
import { folder, root } from "../../../tests/fixtures.js";
import { loadHelper } from "./index.js";

const JSON_NAME = "propertyhelper.config.json";
const USE_CONFIG = /use loadConfig of @propertyhelper\/config\.$/;
const evaluator = (name, value = `"${name}"`) =>
  `({ name: "${name}", prefix: "${name}", evaluate: () => ${value} })`;
const load = (files) => loadHelper({ cwd: folder(files), bundled });
const naming = (...delegates) => ({ [JSON_NAME]: JSON.stringify({ delegates }) });

const CONFIG = '{ "delegates": ["shell"], "properties": { "b": "$a!", "a": "1" } }';

test.each([
  [JSON_NAME, `\uFEFF// A note.\n${CONFIG}`],
  ["propertyhelper.config.mjs", `export default ${CONFIG}`],
  ["propertyhelper.config.js", `module.exports = ${CONFIG}`],
  ["package.json", `{ "propertyhelper": ${CONFIG} }`],
])("%s is found from a folder below", async (name, content) => {
  const cwd = join(folder({ [name]: content, "sub/a.txt": "" }), "sub");
  expect((await loadHelper({ cwd, bundled })).expand("$b")).toBe("1!");
});

test("it gives the helper that loadConfig gives", async () => {
  const cwd = folder({
    [JSON_NAME]: `{ "$schema": "schema.json", "onUnset": "empty", "limits": { "depth": 9 },
      "delegates": ["default", ["delimited", { "open": "<", "close": ">" }], "./slow.mjs"],
      "properties": { "a": "<b>\${none}<slow>", "b": 1.10, "c": 2, "__proto__": 1.0 }, }`,
    "slow.mjs": `export default ${evaluator("slow", 'Promise.resolve("!")')}`,
  });
  const facts = (helper) => [
    ["a", "c", "__proto__"].map((name) => helper.getProperty(name)),
    helper.limits,
    helper.onUnset,
  ];
  const light = facts(await loadHelper({ cwd, bundled }));
  expect(light[0]).toEqual(["1.10!", 2, "1.0"]);
  expect(light).toEqual(facts((await loadConfig({ cwd, bundled })).helper));
});

test("packages are found from the config's folder, as an import finds them", async () => {
  const helper = await load({
    ...naming(["esm-only", { value: "option" }], "dual", "one.cjs", "./list", "./compiled.cjs", "old/part"),
    "node_modules/esm-only/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
    "node_modules/esm-only/main.js": `export default (options) => ${evaluator("a", "options.value")}`,
    "node_modules/dual/package.json": '{ "exports": { "import": "./main.mjs", "require": "./main.cjs" } }',
    "node_modules/dual/main.mjs": `export default ${evaluator("b", '"imported"')}`,
    "node_modules/dual/main.cjs": `module.exports = ${evaluator("b", '"required"')}`,
    "one.cjs": `module.exports = ${evaluator("c")}`,
    "list.mjs": `export default [${evaluator("d")}]`,
    "compiled.cjs": `exports.__esModule = true; exports.default = () => ${evaluator("e")}`,
    "node_modules/old/part.js": `module.exports = ${evaluator("f")}`,
  });
  expect([..."abcdef"].map((name) => helper.getProperty(name))).toEqual(["option", "imported", ..."cdef"]);
});

test.each([
  ["mine.mjs", "export default"],
  ["mine.cjs", "module.exports ="],
])("an edited %s is loaded as it is now", async (name, start) => {
  const cwd = folder(naming(`./${name}`));
  for (const value of [1, 2, 3, 1]) {
    writeFileSync(join(cwd, name), `${start} ${evaluator("a", value)}`);
    expect((await loadHelper({ cwd })).getProperty("a")).toBe(value);
  }
});

const schema = JSON.parse(readFileSync(join(root, "packages/config/schema.json"), "utf8"));
const OWN_KEYS = ["$schema", "delegates", "properties", "onUnset", "limits"];

test.each(Object.keys(schema.properties).filter((key) => !OWN_KEYS.includes(key)))(
  "the key %s needs config",
  async (key) => {
    const loading = load({ [JSON_NAME]: `{ "delegates": [],\n"${key}": [] }` });
    await expect(loading).rejects.toMatchObject({
      code: "CONFIG",
      line: 2,
      message: expect.stringMatching(USE_CONFIG),
    });
  },
);

test.each([
  ["a config in TypeScript", { "propertyhelper.config.ts": "export default { delegates: [] }" }],
  ["a delegate in TypeScript", { ...naming("./mine"), "mine.ts": "" }],
  [
    "a script that imports TypeScript",
    { ...naming("./a.mjs"), "a.mjs": 'import "./b.ts"', "b.ts": "enum A {}" },
  ],
  ["an import with no ending", { ...naming("./a.mjs"), "a.mjs": 'import "./b"', "b.js": "" }],
  ["CommonJS in a module", { ...naming("./a.mjs"), "a.mjs": "module.exports = []" }],
  ["UTF-16", { [JSON_NAME]: Buffer.from(CONFIG, "utf16le") }],
  ["the default syntax", { [JSON_NAME]: "{}" }],
])("%s needs config", async (_name, files) => {
  await expect(load(files)).rejects.toThrow(USE_CONFIG);
});

test.each([
  ["a missing config", {}, /There is no config in/],
  ["a mistyped key", { [JSON_NAME]: '{ "delegats": [] }' }, /did you mean "delegates"\?$/],
  ["a missing default export", { "propertyhelper.config.mjs": "export const a = 1" }, /no default export/],
  ["a mistyped short name", naming("nestd"), /did you mean nested\?$/],
  ["a package that is not installed", naming("@acme/vault"), /npm install @acme\/vault/],
  [
    "a module that throws",
    { ...naming("./a.mjs"), "a.mjs": 'throw new Error("Broken")' },
    /"\.\/a.mjs" fails to load: Broken\.$/,
  ],
  [
    "a circle of properties",
    { [JSON_NAME]: '{ "delegates": ["shell"], "properties": { "a": "$b", "b": "$a" } }' },
    /circular/i,
  ],
])("the error names %s", async (_title, files, message) => {
  await expect(load(files)).rejects.toThrow(message);
});

test.each([
  [
    "a delegate's options outside a pair",
    () => load(naming("delimited", { open: "<" })),
    /:1:27: Options must stand in a pair/,
  ],
  ["a path in place of the options", () => loadHelper("a.json"), /loadHelper\(\{ path/],
])("%s gets its own message", async (_title, call, message) => {
  await expect(call()).rejects.toThrow(message);
});
