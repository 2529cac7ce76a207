import { PropertyHelper } from "@propertyhelper/core";
import { envEvaluator } from "@propertyhelper/evaluator-env";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { describe, expect, onTestFinished, test } from "vitest";
import { outcome, thrown } from "../../../tests/fixtures.js";

const create = (options = {}, ...extra) =>
  new PropertyHelper({ delegates: [antPreset(), extra], ...options });

class User {
  get name() {
    return "Ada";
  }
  greet() {}
}

describe.each([
  ["expand", (helper, text, values) => helper.expand(text, { values })],
  ["render", (helper, text, values) => helper.compile(text).render(values)],
])("%s", (_how, fill) => {
  test.each([
    ["${a} ${b} ${c}", { a: "", b: 0, c: false }, " 0 false"],
    ["${a.b}", { "a.b": "key", a: { b: "path" } }, "key"],
    ["${a.b}", { "a.b": null, a: { b: "path" } }, "path"],
    ["${hosts.1} ${hosts}", { hosts: ["x", "y"] }, "y x,y"],
    ["${a.b.c}", new Map([["a", { b: new Map([["c", 1]]) }]]), "1"],
    ["${user.name}", { user: new User() }, "Ada"],
    ["${name}", Object.create({ name: "default" }), "default"],
    ["${table} ${other}", { table: null }, "stored stored too"],
    ["${table}", { table: "${other}" }, "${other}"],
    ["${size.length}", { size: { length: 2 } }, "2"],
    ["${url}", { url: new URL("https://example.org") }, "https://example.org/"],
  ])("%s from %o", (text, values, expected) => {
    expect(fill(create({ properties: { table: "stored", other: "stored too" } }), text, values)).toBe(
      expected,
    );
  });

  test.each([
    "constructor",
    "__proto__",
    "toString",
    "list.length",
    "list.map",
    "text.length",
    "run",
    "run.name",
    "user.greet",
    "user.constructor.name",
    "polluted",
    "list.polluted",
  ])("%s is not a value", (name) => {
    Object.defineProperty(Object.prototype, "polluted", { value: "evil", configurable: true });
    onTestFinished(() => delete Object.prototype.polluted);
    expect(fill(create(), `\${${name}}`, { list: [1], text: "abc", run() {}, user: new User() })).toBe(
      `\${${name}}`,
    );
  });

  test.each([[{}], [[{}]], [Object.create(null)], [new Map()], [Promise.resolve()]])(
    "%o cannot be part of a text",
    (a) => {
      expect(thrown(() => fill(create(), "x ${a}", { a }))).toMatchObject({
        code: "TYPE",
        column: 3,
        property: "a",
      });
    },
  );

  test("a function's source cannot be part of a text, wherever it comes from", () => {
    const code = () => "source";
    for (const a of [code, User, [code], [1, [code]]]) {
      const given = () => fill(create(), "x ${a}", { a: [a] });
      const stored = () => fill(create({ properties: { a } }), "x ${a}");
      const evaluated = () => fill(create({}, { name: "code", evaluate: () => a }), "x ${a}");
      const standIn = () => fill(create({ onUnset: () => a }), "x ${a}");
      for (const attempt of [given, stored, evaluated, standIn])
        expect(thrown(attempt)).toMatchObject({ code: "TYPE", column: 3, property: "a" });
    }
    expect(create({ properties: { code } }).expandValue("${code}")).toBe(code);
  });

  test("nor that of a reference", () => {
    for (const reference of [() => "source", [1, [() => "source"]]]) {
      const helper = create();
      helper.addReference("x", reference);
      expect(thrown(() => fill(helper, "${toString:x}"))).toMatchObject({ code: "TYPE" });
    }
  });

  test("a function with a text of its own gives that", () => {
    const a = Object.assign(() => {}, { toString: () => "text" });
    expect(fill(create({ properties: { a } }), "${a} ${b}", { b: [a] })).toBe("text text");
  });

  test("values beat user properties and the environment, and lose to other evaluators, which see them", () => {
    const locals = localProperties();
    const helper = create({}, envEvaluator({ env: { A: "env" } }), stringOpsEvaluator(), locals);
    helper.setUserProperty("user", "table");
    locals.enterScope();
    locals.addLocal("local");
    helper.setProperty("local", "local");
    const values = { env: { A: "1" }, user: "2", local: "3", file: "a.txt" };
    expect(fill(helper, "${env.A} ${user} ${local} ${file%.*}", values)).toBe("1 2 local a");
    expect(outcome(() => fill(helper, "${env%x}", values))).toEqual({ error: "TYPE" });
  });

  test("nothing is left for the next call, or for one that an evaluator makes on its own helper", () => {
    const helper = create({}, { name: "own", prefix: "own", evaluate: () => helper.expand("<${a}>") });
    expect(fill(helper, "${a} ${own}", { a: 1 })).toBe("1 <${a}>");
    expect([fill(helper, "${a}", {}), helper.getPropertyNames()]).toEqual(["${a}", []]);
  });

  test("the characters limit holds", () => {
    expect(thrown(() => fill(create({ limits: { characters: 5 } }), "${a}${a}", { a: "abc" })).code).toBe(
      "LIMIT",
    );
  });
});

test("a lone placeholder gives the object itself", () => {
  const user = {};
  expect(create().expandValue("${user}", { values: { user } })).toBe(user);
});

test.each([
  [
    "a helper's unknown onUnset",
    () => create({ onUnset: "error" }),
    'The option onUnset must be "keep", "empty", "throw" or a function, not "error".',
  ],
  ["a call's unknown onUnset", () => create().expand("", { onUnset: "error" }), /The option onUnset must be/],
  [
    "a factory in place of its delegate",
    () => create({}, stringOpsEvaluator),
    /write stringOpsEvaluator\(\)/,
  ],
  [
    "a number for the name to get",
    () => create().getProperty(1),
    "A property's name must be a string, not 1.",
  ],
  [
    "undefined for the name to set",
    () => create().setProperty(undefined, "x"),
    "A property's name must be a string, not undefined.",
  ],
  [
    "a string for the values",
    () => create().compile("${a}").render("a"),
    /The option values must be an object or a Map/,
  ],
  ["null for the text", () => create().placeholders(null), "The text must be a string, not null."],
  ["NaN for a limit", () => create({ limits: { depth: Number.NaN } }), /limits.depth must be a number/],
  [
    "a concurrency of 0",
    () => create().expandAsync("", { concurrency: 0 }),
    /concurrency must be a whole number above 0/,
  ],
])("%s is refused with what to write", async (_title, call, message) => {
  const result = (async () => call())();
  await expect(result).rejects.toThrow(message);
  await expect(result).rejects.toMatchObject({ code: "USAGE" });
});

test("a limit that is undefined keeps its default", () => {
  expect(create({ limits: { depth: undefined, characters: 9 } }).limits).toMatchObject({
    depth: 256,
    characters: 9,
  });
});
