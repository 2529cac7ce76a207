import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import conditions from "@propertyhelper/evaluator-conditions";
import encodeUrl from "@propertyhelper/evaluator-encodeurl";
import stringOps from "@propertyhelper/evaluator-stringops";
import delimited from "@propertyhelper/expander-delimited";
import nested from "@propertyhelper/expander-nested";
import shell from "@propertyhelper/expander-shell";
import localProperties from "@propertyhelper/local-properties";
import antPreset from "@propertyhelper/preset-ant";
import spring from "@propertyhelper/preset-spring";
import { parseProperties, readPropertyFile } from "@propertyhelper/property-files";
import { resolveAll } from "@propertyhelper/resolve";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folder, outcome } from "../../../../tests/fixtures.js";

fc.configureGlobal({ seed: Number(process.env.LAW_SEED ?? 20_261_220), numRuns: 1000 });

const textOf = (pieces, maxLength = 12) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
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

test("the order of a file's keys never matters", () => {
  const value = textOf(["${a}", "${b}", "${c}", "${d}", "${a:-x}", "${d:+y}", "${${c}}", "$${a}", "a"], 2);
  const entries = fc.uniqueArray(fc.tuple(fc.constantFrom("a", "b", "c", "d"), value), {
    selector: ([key]) => key,
  });
  const orders = entries.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );
  fc.assert(
    fc.property(orders, (both) => {
      const [first, second] = both.map((order) =>
        outcome(() => resolveAll(create({}, nested(), stringOps()), new Map(order))),
      );
      expect(second).toEqual(first);
    }),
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

test("any .properties text gives entries or a syntax error", () => {
  const text = textOf([..."\\\n\r \t\f=:#!au", "0041", "\uFEFF"], 20);
  fc.assert(
    fc.property(text, (it) => [undefined, "SYNTAX"].includes(outcome(() => parseProperties(it)).error)),
  );
});

const XML = [
  "<echo>",
  "</echo>",
  "&e;",
  "&f;",
  "${",
  "<property name='a' value='&e;'/>",
  "<m/>",
  "<macrodef name='m'><sequential>",
  "</sequential></macrodef>",
  "<tstamp><format/></tstamp>",
  "<path id='p' refid='p'/>",
  "${toString:p}",
  "<antcall/>",
];
const DTD = [
  "<!ENTITY e '",
  "<!ENTITY % p '",
  "<!ENTITY f SYSTEM '",
  "'>",
  "&e;",
  "&#",
  "60;",
  "%p;",
  "%",
  "<a/>",
  "<!--",
  "-->",
];

test.each([
  [".env", textOf([..."\"'`\\\n\r =#A", "export "]), readPropertyFile],
  ["a.json", textOf([...'{}[],:"1 ', '"a"', "null"]), readPropertyFile],
  [
    "a.yaml",
    textOf([..."\n -[]{},?|", "a", ": ", "&x ", "*x", "<<", "---", "!!set ", "!!omap "]),
    readPropertyFile,
  ],
  ["a.properties", fc.uint8Array(), readPropertyFile],
  [
    "build.xml",
    fc
      .tuple(textOf(DTD, 6), textOf(XML, 4))
      .map(([dtd, body]) => `<!DOCTYPE project [${dtd}]><project>${body}</project>`),
    evaluateBuildFile,
  ],
])("any %s gives a result or a PropertyError", async (file, contents, read) => {
  const path = join(folder(), file);
  await fc.assert(
    fc.asyncProperty(contents, async (content) => {
      writeFileSync(path, content);
      await read(path).catch((error) => expect(error).toBeInstanceOf(PropertyError));
    }),
  );
});
