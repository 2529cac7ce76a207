import { PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { describe, expect, test } from "vitest";
import { outcome, thrown } from "../../../tests/fixtures.js";
import { resolveAll, resolveAllAsync, resolveTree, setAll } from "./index.js";

const create = (options) =>
  new PropertyHelper({ delegates: [antPreset(), nestedExpander(), stringOpsEvaluator()], ...options });
const resolved = (entries, options) => Object.fromEntries(resolveAll(create(), entries, options));

describe("sets", () => {
  test("evaluators see the other keys, and a key may default itself", () => {
    expect(resolved({ b: "${a:-x}", a: "1", c: "${c:-x}", d: "${c}" })).toEqual({
      a: "1",
      b: "1",
      c: "x",
      d: "x",
    });
    expect(resolved({ b: "${a:-x}", a: "1" }, { prefix: "p.", prefixValues: true })).toEqual({
      a: "1",
      b: "1",
    });
    expect(resolved({ a: "${a:-${b:-${unset}}}", b: "1" }, { onUnset: "throw" })).toEqual({ a: "1", b: "1" });
  });

  test("nothing is stored, and any key is a key", () => {
    const helper = create();
    expect([
      ...resolveAll(
        helper,
        new Map([
          ["__proto__", 1],
          ["", "${__proto__}"],
        ]),
      ),
    ]).toEqual([
      ["__proto__", "1"],
      ["", "1"],
    ]);
    expect(helper.getPropertyNames()).toEqual([]);
  });

  test("a file's entries are taken as they are, and the later of two counts", () => {
    const entries = [
      { name: "a", value: "old", line: 1 },
      { name: "b", value: "${a}", line: 2 },
      { name: "a", value: "new", line: 3 },
    ];
    expect(resolved(entries)).toEqual({ a: "new", b: "new" });
    expect(thrown(() => resolved(Promise.resolve(entries))).code).toBe("USAGE");
  });

  test("two keys that fail alike each keep their own error", () => {
    const forgiving = {
      name: "try",
      prefix: "try:",
      evaluate: (name, helper) => outcome(() => helper.getProperty(name.slice(4))).error,
    };
    const entries = { a: "${try:b}${c}", b: "${none}", c: "x ${none}" };
    const error = thrown(() => resolveAll(create().add(forgiving), entries, { onUnset: "throw" }));
    expect(error).toMatchObject({ owner: "c", column: 3 });
  });

  test("an error names the key that holds it, and a cycle its whole path", () => {
    expect(thrown(() => resolved({ a: "${b}", b: "x ${c" })).message).toMatch(
      /^1:3: The value of "b" cannot be filled\. /,
    );
    expect(thrown(() => resolved({ x: "${a}", a: "${b}", b: "${c:-y}", c: "${a}" })).message).toContain(
      "a -> b -> c -> a",
    );
  });

  test.each([
    [256, { expected: "x" }],
    [257, { error: "LIMIT" }],
  ])("a chain of %d keys ends alike in both orders", (length, expected) => {
    const chain = Array.from({ length }, (_, index) => [`k${index}`, index ? `\${k${index - 1}}` : "x"]);
    for (const entries of [chain, chain.toReversed()])
      expect(outcome(() => resolved(new Map(entries))[`k${length - 1}`])).toEqual(expected);
  });

  test.each(["${kN}", "${kN:-x}", "${slow:${kN}}"])("a long chain of %s fits on the stack", async (link) => {
    const chain = Array.from({ length: 256 }, (_, i) => [`k${i}`, i < 255 ? link.replace("N", i + 1) : "x"]);
    const slow = (wrap) => ({ name: "slow", prefix: "slow:", evaluate: (name) => wrap(name.slice(5)) });
    expect(resolveAll(create().add(slow(String)), new Map(chain.slice(-200))).get("k56")).toBe("x");
    const helper = create().add(slow((value) => Promise.resolve(value)));
    expect((await resolveAllAsync(helper, new Map(chain))).get("k0")).toBe("x");
  });

  test("the characters of all keys count together", () => {
    expect(
      thrown(() => resolveAll(create({ limits: { characters: 10 } }), { a: "1234", b: "${a}", c: "${a}" }))
        .code,
    ).toBe("LIMIT");
  });

  test("setAll lets a user setting win, then the first, and stores nothing on an error", () => {
    const helper = create({ properties: { a: "old" } });
    const settings = [
      { name: "b", value: "${a}" },
      { name: "b", value: "later" },
      { name: "a", value: "file" },
      { name: "a", value: "user", user: true },
    ];
    expect(
      thrown(() => setAll(helper, [...settings, { name: "c", value: "${c}", file: "f", line: 3 }])),
    ).toMatchObject({ file: "f", line: 3 });
    expect(helper.expand("${a} ${b}")).toBe("old ${b}");
    setAll(helper, settings);
    expect(helper.expand("${a} ${b}")).toBe("user user");
  });
});

describe("trees", () => {
  test("references see the tree in any order, keep their types, and leave the input alone", () => {
    const tree = {
      url: "${hosts.0}:${server.port}/${x.y.z}",
      port: "${server.port}",
      copy: "${hosts}",
      server: { port: 80, on: null, at: new Date(0) },
      hosts: ["${name}"],
      name: "tree",
      "x.y": { z: "$${a}" },
    };
    const before = structuredClone(tree);
    const result = resolveTree(create({ properties: { name: "helper" } }), tree);
    expect(result).toEqual({
      ...before,
      url: "helper:80/${a}",
      port: 80,
      copy: ["helper"],
      hosts: ["helper"],
      "x.y": { z: "${a}" },
    });
    expect(tree).toEqual(before);
    expect(result.server).not.toBe(tree.server);
  });

  test.each([
    [{ main: "${db}", url: "${main.host}" }, "h"],
    [{ main: "${other}", other: "${db}", url: "${main.ports.1}" }, 2],
    [{ main: "${none:-x}", url: "${main.host:-unset}" }, "unset"],
    [{ main: "${db:-x}", url: "${main.host}" }, "h"],
    [{ main: "${${which}}", which: "db", url: "${main.host}" }, "h"],
    [{ main: "${stored}", url: "${main.deep.key}" }, "k"],
    [{ main: "${db}", url: "${main.none} ${main.host.length}" }, "${main.none} ${main.host.length}"],
    [{ main: "${db}", url: "${main.user}" }, "admin"],
    [{ main: "${db}", db: { host: "h", self: "${main.host}" }, url: "${db.self}" }, "h"],
    [{ nothing: null, url: "${nothing}" }, null],
    [{ nothing: null, url: "is ${nothing}" }, "is null"],
    [{ db: { host: null }, main: "${db}", url: "${main.host:-x}" }, null],
  ])("a path goes through a placeholder, and null is a value: %j", (tree, expected) => {
    const helper = create({ properties: { stored: { deep: { key: "k" } }, "db.user": "admin" } });
    const entries = Object.entries({ db: { host: "h", ports: [1, 2] }, ...tree });
    for (const order of [entries, entries.toReversed()])
      expect(resolveTree(helper, Object.fromEntries(order), { onUnset: "keep" }).url).toBe(expected);
  });

  test("aliases that lead to each other are a cycle", () => {
    expect(thrown(() => resolveTree(create(), { c: "${a.x}", a: "${b}", b: "${a}" })).code).toBe("CIRCULAR");
    const growing = { c: "${a.x}", a: "${b.y}", b: "${a.z}" };
    expect(thrown(() => resolveTree(create(), growing, { onUnset: "throw" })).code).toBe("UNSET");
  });

  test("with override, the helper's value is the same wherever it shows", () => {
    const tree = { db: { port: 80 }, copy: "${db}", url: ":${db.port}:${copy.port}" };
    expect(resolveTree(create({ properties: { "db.port": 1 } }), tree, { override: true })).toEqual({
      db: { port: 1 },
      copy: { port: 1 },
      url: ":1:1",
    });
  });

  test.each([
    [{ hosts: ["new"] }, ["new", "new"]],
    [{ "hosts.0": "new" }, ["new", "new"]],
    [{ copy: ["new"] }, ["old", "new"]],
    [{ "copy.0": "new" }, ["old", "old"]],
    [{ hosts: ["new"], "hosts.0": "other" }, ["new", "new"]],
  ])("with override and %j, a placeholder sees what the result holds", (properties, seen) => {
    const tree = { seen: ["${hosts.0}", "${copy.0}"], hosts: ["old"], copy: "${hosts}" };
    const result = resolveTree(create({ properties }), tree, { override: true });
    expect(result.seen).toEqual(seen);
    expect([result.hosts[0], result.copy[0]]).toEqual(seen);
  });

  test("with override, the helper still gives the paths that the tree lacks", () => {
    const helper = create({ properties: { db: "new", "db.host": "h" } });
    const tree = { db: "old", none: null, text: "${db.host} ${none}" };
    expect(resolveTree(helper, tree, { override: true })).toEqual({ db: "new", none: null, text: "h null" });
  });

  test("prototypes are neither read nor written", () => {
    const result = resolveTree(
      create(),
      JSON.parse('{"__proto__": {"x": "1"}, "a": "${__proto__.x} ${constructor} ${l.length}", "l": []}'),
    );
    expect(result.a).toBe("1 ${constructor} ${l.length}");
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
  });

  test("cycles name their path, and an object cannot stand in text", () => {
    expect(thrown(() => resolveTree(create(), { a: { b: "${c.0}" }, c: ["${a.b}"] })).message).toContain(
      "a.b -> c.0 -> a.b",
    );
    const loop = {};
    loop.self = loop;
    expect(thrown(() => resolveTree(create(), loop)).code).toBe("CIRCULAR");
    expect(thrown(() => resolveTree(create(), { a: {}, b: "x ${a}" })).code).toBe("TYPE");
  });

  test("doubling by lone references and deep nesting end in LIMIT", () => {
    const doubling = Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => [`k${i}`, i ? [`\${k${i - 1}}`, `\${k${i - 1}}`] : "x"]),
    );
    const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], "x");
    for (const tree of [doubling, deep]) expect(thrown(() => resolveTree(create(), tree)).code).toBe("LIMIT");
  });
});

test("a function's source is no value of a set", () => {
  expect(() => resolveAll(new PropertyHelper(), { a: [() => "source"] })).toThrow(/function.*: a$/);
});
