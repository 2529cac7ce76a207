import { PropertyHelper } from "@propertyhelper/core";
import conditions from "@propertyhelper/evaluator-conditions";
import encodeUrl from "@propertyhelper/evaluator-encodeurl";
import stringOps from "@propertyhelper/evaluator-stringops";
import delimited from "@propertyhelper/expander-delimited";
import nested from "@propertyhelper/expander-nested";
import shell from "@propertyhelper/expander-shell";
import localProperties from "@propertyhelper/local-properties";
import antPreset from "@propertyhelper/preset-ant";
import spring from "@propertyhelper/preset-spring";
import { resolveAll } from "@propertyhelper/resolve";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome } from "../../../../tests/fixtures.js";
import { RUNS, textOf } from "../../../../tests/generated.js";

fc.configureGlobal(RUNS);

const template = textOf([
  "$",
  "${",
  "}",
  "${a}",
  "${b}",
  "${c:-",
  "${c:=",
  "a",
  "b",
  "{{",
  "}}",
  "@",
  "\\",
  " ",
  "\n",
  "#",
  "/",
  "*",
  "[",
  "😀",
]);
const name = fc.constantFrom("a", "b", "c");
const syntaxes = () => [
  nested(),
  stringOps(),
  delimited({ open: "{{", close: "}}", escape: "\\" }),
  delimited({ open: "@", close: "@" }),
];
const create = (properties, ...extra) => new PropertyHelper({ delegates: [antPreset(), extra], properties });

test("doubling every $ makes any text expand to itself", () => {
  fc.assert(
    fc.property(fc.oneof(template, fc.string({ unit: "binary" })), (text) => {
      for (const extra of [[], nested()])
        expect(create({ a: "1" }, extra).expand(text.split("$").join("$$"))).toBe(text);
    }),
  );
});

test("a value is never expanded twice", () => {
  fc.assert(
    fc.property(template, (value) => {
      const helper = create({ v: value, a: "1" }, syntaxes());
      expect(helper.expand("<${v}{{v}}>")).toBe(`<${value}${value}>`);
      expect(resolveAll(helper, { x: "${y}", y: "${v}" }).get("x")).toBe(value);
    }),
  );
});

test("placeholders stand in order, each inside the one that holds it", () => {
  const isInOrder = (placeholders, from, to) =>
    placeholders.every(
      ({ start, end, inner }, index) =>
        start >= (placeholders[index - 1]?.end ?? from) && end <= to && isInOrder(inner, start, end),
    );
  const mixes = [[nested()], syntaxes(), [shell({ dialect: "dotenv" }), syntaxes()], [spring(), syntaxes()]];
  const helpers = mixes.map((extra) => create({}, extra));
  fc.assert(
    fc.property(template, fc.constantFrom(...helpers), (text, helper) => {
      const { expected, error } = outcome(() => helper.placeholders(text));
      return error === "SYNTAX" || isInOrder(expected, 0, text.length);
    }),
    { numRuns: 10_000 },
  );
});

test("a compiled template equals expand, whatever changes", () => {
  const change = fc.tuple(
    fc.integer({ min: 0, max: 8 }),
    name,
    fc.constantFrom("a", "b", "", 0),
    fc.integer({ min: 0, max: 5 }),
  );
  fc.assert(
    fc.property(template, fc.array(change, { maxLength: 12 }), (text, changes) => {
      const [compiled, plain] = [0, 1].map(() => {
        const locals = localProperties();
        const helper = create({ a: "b" });
        const spare = [
          ...syntaxes(),
          locals,
          { name: "first", prefix: "a", overridable: true, evaluate: () => "c" },
        ];
        const apply = ([action, key, value, pick]) =>
          [
            () => helper.setProperty(key, value),
            () => helper.setNewProperty(key, value),
            () => helper.setUserProperty(key, value),
            () => helper.add(spare[pick]),
            () => helper.remove(spare[pick]),
            () => locals.enterScope(),
            () => locals.addLocal(key),
            () => outcome(() => locals.exitScope()),
            () => {},
          ][action]();
        return { helper, apply };
      });
      const prepared = compiled.helper.compile(text);
      for (const step of changes) {
        for (const { apply } of [compiled, plain]) apply(step);
        expect(outcome(() => prepared.expand())).toEqual(outcome(() => plain.helper.expand(text)));
      }
    }),
  );
});

test("an async evaluator gives what the same one gives sync", async () => {
  const values = new Map([
    ["a", "b"],
    ["b", "c"],
  ]);
  await fc.assert(
    fc.asyncProperty(template, fc.constantFrom("keep", "empty", "throw"), async (text, onUnset) => {
      const now = create({}, { name: "now", evaluate: (key) => values.get(key) }, syntaxes());
      const later = create({}, { name: "later", evaluate: async (key) => values.get(key) }, syntaxes());
      const result = await later.expandAsync(text, { onUnset }).then(
        (expected) => ({ expected }),
        ({ code }) => ({ error: code }),
      );
      expect(result).toEqual(outcome(() => now.expand(text, { onUnset })));
    }),
  );
});

test("any template gives a result, or an error that is no delegate's crash", () => {
  const pieces = [
    "${",
    "}",
    "a",
    "(",
    ")",
    "=",
    ",",
    "equals(",
    "matches(string=a,pattern=",
    "!",
    "true",
    "&",
    "encodeURL:",
    "http://",
    "\uD800",
    ..."#%/\\*?[]^-:01",
  ];
  const hostile = fc.oneof(
    template,
    textOf(pieces).map((text) => `\${a${text}}`),
    textOf(pieces).map((text) => `\${${text}}`),
  );
  fc.assert(
    fc.property(hostile, (text) => {
      const { error } = outcome(() =>
        create({ a: "a/b" }, syntaxes(), conditions(), encodeUrl()).expand(text),
      );
      expect([undefined, "SYNTAX", "REQUIRED"]).toContain(error);
    }),
    { numRuns: 10_000 },
  );
});
