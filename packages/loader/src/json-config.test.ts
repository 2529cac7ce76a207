import { expect, test } from "vitest";
import { parseJsonConfig } from "./json-config.js";

const read = (text, name = "propertyhelper.config.json") => parseJsonConfig(text, name);

test("comments and trailing commas are allowed, and the values are ordinary objects", async () => {
  const { content } = await read('// note\r\n{ "a": [1, { "b": null, },], /* note */ }');
  expect(content).toStrictEqual({ a: [1, { b: null }] });
});

test.each([
  ["an empty file", "", 1, "value expected"],
  ["a missing colon", '{ "a" 1 }', 7, "colon expected"],
  ["a key without quotes", "{ a: 1 }", 3, "a key or a text needs double quotes"],
  ["a missing comma", '{ "a": 1 "b": 2 }', 10, "comma expected"],
  ["a missing brace", '{ "a": 1', 9, "close brace expected"],
  ["a doubled comma", "[1,,]", 4, "value expected"],
  ["an unknown escape", '["C:\\data"]', 2, "a backslash must be doubled"],
  ["a \\u without digits", '["C:\\users"]', 2, "a backslash must be doubled"],
  ["a line break in a string", '["a\nb"]', 2, "a text must end on its line"],
  ["a second value", "{} {}", 4, "end of file expected"],
  ["a nesting that is too deep", "[".repeat(100_000), 1001, "more than 1000 levels"],
])("%s is named with its place", async (_title, text, column, words) => {
  await expect(read(text)).rejects.toMatchObject({
    code: "CONFIG",
    line: 1,
    column,
    message: expect.stringContaining(`(${words})`),
  });
});

test("a config may be 1000 levels deep", async () => {
  const text = "[".repeat(1000) + "]".repeat(1000);
  expect(JSON.stringify((await read(text)).content)).toBe(text);
});

test("a member stands at its key, an item at itself, and what is absent at the start", async () => {
  const { placeOf } = await read('{\n  "files": [\n    "a", "b"] }');
  expect([["files"], ["files", 1], ["files", 2, "x"]].map(placeOf)).toMatchObject([
    { line: 2, column: 3 },
    { line: 3, column: 10 },
    { line: 1, column: 1 },
  ]);
});

test("of a repeated key, the last gives the value and the place", async () => {
  const { content, placeOf } = await read('{ "properties": { "a": 1.10,\n"a": 2 } }');
  expect([content, placeOf(["properties", "a"]).line]).toEqual([{ properties: { a: 2 } }, 2]);
});

test("a property's number becomes text only if it would not print as it is written", async () => {
  const { content } = await read(
    '{ "properties": { "a": 1.10, "b": 1e3, "c": 80 }, "limits": { "depth": 1e3 } }',
  );
  expect(content).toEqual({ properties: { a: "1.10", b: "1e3", c: 80 }, limits: { depth: 1000 } });
});

test("__proto__ is a key like any other", async () => {
  const { content } = await read('{ "__proto__": { "a": 1 }, "properties": { "__proto__": 1.10 } }');
  expect(JSON.stringify(content)).toBe('{"__proto__":{"a":1},"properties":{"__proto__":"1.10"}}');
});

test("in a package.json, only the key propertyhelper is the config", async () => {
  const { content, placeOf } = await read(
    '{ "name": "a",\n"propertyhelper": { "files": [] } }',
    "package.json",
  );
  expect([content, placeOf(["files"])]).toMatchObject([{ files: [] }, { line: 2, column: 21 }]);
  expect((await read("{}", "package.json")).content).toBeUndefined();
});
