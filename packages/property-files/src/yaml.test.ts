import { expect, test } from "vitest";
import { parsePropertyText } from "./index.js";

const parse = (text, options) => parsePropertyText(text, { format: "yaml", ...options });
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");

test("under places, an entry's name stands at its last key", async () => {
  const text =
    'a: &a\r\n  b: 1\r\n  "c d": {e: []}\r\n  \'f\':\r\n    - x\r\ng:\r\n  <<: *a\r\n  "c d": 2\r\n';
  const entries = await parse(text, { places: true, shapes: true });
  expect(entries.map(({ name, nameAt }) => `${name} ${nameAt.line}:${nameAt.column}`)).toEqual([
    "a.b 2:3",
    "a.c d.e 3:11",
    "a.f.0 5:7",
    "g.b 2:3",
    "g.f.0 5:7",
    "g.c d 8:4",
  ]);
  expect((await parse(text))[0]).not.toHaveProperty("nameAt");
});

test("a few lines whose aliases repeat a hundred thousand values are refused against a stated limit", async () => {
  const levels = times(4, (level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(10)}]\n`);
  const text = `a0: &a0 [${"x,".repeat(10)}]\n${levels}`;
  await expect(parse(text)).rejects.toThrow(/more than 34\d\d\d keys and values.*raise limits.characters/);
  expect(await parse(text, { limits: { characters: 2 ** 30 } })).toHaveLength(111_110);
});

test("two hundred services may share two hundred variables", async () => {
  const shared = `x-env: &env\n${times(200, (index) => `  SETTING_${index}: value\n`)}`;
  const services = times(200, (index) => `  worker${index}:\n    environment: *env\n`);
  expect(await parse(`${shared}services:\n${services}`)).toHaveLength(201 * 200);
});

test("onTag hears of a tag on a value, a list or a map", async () => {
  const heard = [];
  const onTag = (...details) => heard.push(details);
  await parse("a: !reset []\n---\nb: [!x 1]\nc: !override {d: 1}", { yaml: { onTag } });
  expect(heard).toEqual([
    ["!reset", ["a"], 0],
    ["!x", ["b", 0], 1],
    ["!override", ["c"], 1],
  ]);
});

test.each([
  ['shop:\n  queues: "orders;\\\n  refunds"\n  next: 1', ["shop.queues=orders;refunds", "shop.next=1"]],
  ["shop:\n  - 'one\ntwo'\n  - 3", ["shop.0=one two", "shop.1=3"]],
  ["shop:\n  run: [\n  a,\n  b\n]\n  next: 1", ["shop.run.0=a", "shop.run.1=b", "shop.next=1"]],
])("quotes and brackets may go on at any indent, as for Spring and Compose: %j", async (text, expected) => {
  expect((await parse(text)).map(({ name, value }) => `${name}=${value}`)).toEqual(expected);
});
