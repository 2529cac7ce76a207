import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { parseJsonTree } from "./json-tree.js";

const read = (text) => parseJsonTree(text, (expected, offset) => new Error(`${offset}: ${expected}`));

function outcome(parser) {
  try {
    return JSON.stringify(parser());
  } catch {
    return "refused";
  }
}

const PIECES = [
  ...'{}[],:"\\/*- \t\r\n\u00a0\u2028\f',
  ...[
    '"a"',
    '"a":',
    '"\\u00e9\\n"',
    '"\\x"',
    '"\u2028"',
    "1",
    "0",
    "1.10",
    "1e3",
    ".",
    "+",
    "true",
    "null",
    "no",
  ],
  ...["// note\n", "/* note */", "/**/", "//"],
];

test("it takes what jsonc-parser takes, with the same values", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...PIECES)), { maxLength: 3 });
  const property = fc.property(
    fc.json({ maxDepth: 3, stringUnit: "grapheme-ascii" }),
    edits,
    (json, changes) => {
      const text = changes.reduce(
        (it, [at, gone, piece]) =>
          it.slice(0, at % (it.length + 1)) + piece + it.slice((at % (it.length + 1)) + gone),
        json.replaceAll("__proto__", "key"),
      );
      const errors = [];
      const value = parse(text, errors, { allowTrailingComma: true });
      expect(outcome(() => read(text).value)).toBe(errors.length ? "refused" : JSON.stringify(value));
    },
  );
  fc.assert(property, { numRuns: 20_000 });
});

test.each([
  ["", "0: a value"],
  ['{ "a" 1 }', "6: a colon"],
  ["{ a: 1 }", "2: a key in double quotes"],
  ['{ "a": 1 "b": 2 }', '9: a comma or "}"'],
  ["[1,,]", "3: a value"],
  ['["C:\\data"]', "1: a string that ends on its line, with each backslash doubled"],
  ["{} {}", "3: the end of the file"],
  ["[".repeat(100_000), "1001: at most 1000 levels"],
])("a fault is named with its place, %#", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("__proto__ is a key like any other", () => {
  expect(Object.keys(read('{ "__proto__": { "a": 1 } }').value)).toEqual(["__proto__"]);
});
