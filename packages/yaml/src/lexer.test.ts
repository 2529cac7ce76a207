import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { expect, test } from "vitest";
import { expandYaml } from "./index.js";

const fill = (text, x = "1") =>
  expandYaml(new PropertyHelper({ delegates: antPreset(), properties: { x } }), text);

test.each([
  'shop:\n  queues: "orders;\\\n  ${x}"\n  next: ${x}\n',
  "shop:\n  queues: 'it''s\n${x}' # note\n  next: ${x}\n",
  'shop:\r\n  - "a\r\n  b ${x}"\r\n',
  'shop:\n  command: [\n  "a", # first\n  b${x}\n]\n  next: ${x}\n',
  'shop:\n  map: { a: "b\nc",\n  d: ["${x}"\n  , e]\n  }\n',
])("quotes and brackets may go on at any indent: %j", (text) => {
  expect(fill(text)).toBe(text.replaceAll("${x}", "1"));
});

test("a quote in a value stays inside such a scalar", () => {
  expect(fill('a:\n  b: "one\n  ${x}"\n', '"')).toBe('a:\n  b: "one\n  \\""\n');
});

test.each([
  ['a:\n  b: "open\n  c: 1\n  d: "closed"\n', /^2:\d+: .*missing closing "quote/],
  ["a:\n  b: [x, y\n  c: 1\n  d: 2\n", /^3:\d+: .*end with a \]/],
  ['a:\n  b: "open\n---\nc: d"\n', /^2:\d+: .*missing closing "quote/],
])("a missing closer is still reported where it is missed: %j", (text, message) => {
  expect(() => fill(text)).toThrow(message);
});
