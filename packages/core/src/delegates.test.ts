// What a delegate may do inside a call: keep its helper, wait, retry, call back and escape.
import { setImmediate as tick } from "node:timers/promises";
import { mapInOrder, once, PropertyHelper, verbatim } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { resolveAll, resolveAllAsync, resolveTree, setAll } from "@propertyhelper/resolve";
import { describe, expect, test } from "vitest";
import { evaluator, question } from "../../../tests/fixtures/cases/delegates.mjs";
import { thrown } from "../../../tests/fixtures.js";

const slow = evaluator("slow", async (name) => (await tick()) ?? name.slice(5));
const helperOf = (delegates = [], options = {}) =>
  new PropertyHelper({ delegates: [antPreset(), nestedExpander(), slow, delegates], ...options });

describe("what an evaluator keeps of its helper serves the running call", () => {
  const calls = [undefined, { card: "A" }, { card: "B" }, undefined];
  const cards = ["${card}", "A", "B", "${card}"];

  test.each([calls, calls.slice(1)].map((it) => [it]))("a template, from %j on", async (order) => {
    for (const method of ["expand", "expandAsync"]) {
      const kept = {};
      const helper = helperOf(
        evaluator("partial", (_, lent) => {
          kept.partial ??= lent.compile("${card}");
          return kept.partial[method]();
        }),
      );
      const results = [];
      for (const values of order) results.push(await helper[method]("${partial:}", { values }));
      expect(results).toEqual(cards.slice(-order.length));
      expect(await helper.settle(() => kept.partial.expand())).toBe("${card}");
    }
  });

  test("a template, while the call that made it is still waiting", async () => {
    const kept = {};
    async function evaluate(_, lent) {
      kept.partial ??= lent.compile("${card}${slow:!}");
      return kept.partial.expandAsync();
    }
    const helper = helperOf(evaluator("partial", evaluate));
    const pages = ["A", "B"].map((card) => helper.expandAsync("${partial:}", { values: { card } }));
    expect(await Promise.all(pages)).toEqual(["A!", "B!"]);
  });

  test("the helper itself, and a child of it", () => {
    const kept = [];
    const helper = helperOf(
      evaluator("keep", (_, lent) => kept.push(lent, lent.createChild()) && kept[0].getProperty("card")),
    );
    expect(calls.slice(1).map((values) => helper.expand("${keep:}", { values }))).toEqual([
      "A",
      "B",
      "${keep:}",
    ]);
    expect(kept.map((it) => it.getProperty("card"))).toEqual(kept.map(() => undefined));
  });
});

describe("code that is run again", () => {
  test.each([
    [
      "a changed object",
      (helper, name, values) => helper.expand("${slow:${name}}", { values: Object.assign(values, { name }) }),
    ],
    ["a Map", (helper, name) => helper.expand("${slow:${name}}", { values: new Map([["name", name]]) })],
    ["a path", (helper, name) => helper.expand("${slow:${row.name}}", { values: { row: { name } } })],
    ["resolveAll", (helper, name) => resolveAll(helper, { a: `\${slow:${name}}` }).get("a")],
    ["resolveTree", (helper, name) => resolveTree(helper, [`\${slow:${name}}`])[0]],
    ["mapInOrder", (helper, name) => mapInOrder([name], (it) => helper.getProperty(`slow:${it}`))[0]],
    ["once with a key", (helper, name) => helper.getProperty(`slow:${once(() => name, name)}`)],
  ])("may remember rows that it filled with %s", async (_how, fill) => {
    const [helper, rows, values] = [helperOf(), {}, {}];
    const task = () => {
      for (const name of ["a", "b", "c"]) rows[name] ??= fill(helper, name, values);
      return Object.values(rows);
    };
    expect(await helper.settle(task)).toEqual(["a", "b", "c"]);
  });

  test("does not count twice, though it makes its values and entries anew", async () => {
    let count = 0;
    const helper = helperOf(evaluator("next", () => ++count));
    const task = () => [
      helper.expand("${next:}${slow:a}", { values: { at: new Date(0), row: { list: [1] } }, onError() {} }),
      ...resolveAll(helper, { a: "${next:}", b: "${slow:b}${a}${next:}" }).values(),
    ];
    expect(await helper.settle(task)).toEqual(["1a", "2", "b23"]);
  });

  test("does not count twice for a new URL", async () => {
    let count = 0;
    const helper = helperOf(evaluator("next", () => ++count));
    const task = () => helper.expand("${next:}${slow:a}", { values: { link: new URL("https://x/") } });
    expect(await helper.settle(task)).toBe("1a");
  });

  test("gets through more rows than the depth limit, though its values are new each time", async () => {
    const helper = helperOf([], { limits: { depth: 8 } });
    const ids = [..."abcdefghijkl"];
    const task = () => ids.map((id) => helper.expand("${slow:${id}}", { values: { id, at: Symbol() } }));
    expect(await helper.settle(task)).toEqual(ids);
  });

  test("keeps a local from enterScope or from an async withScope, and leaks none", async () => {
    const locals = localProperties();
    const body = (name, helper) => {
      locals.addLocal("x");
      helper.setNewProperty("x", name);
      return helper.expand(`\${slow:${name}} \${x}`);
    };
    function entered(name, helper) {
      locals.enterScope();
      try {
        return body(name, helper);
      } finally {
        locals.exitScope();
      }
    }
    const within = (name, helper) => locals.withScope(async () => body(name, helper));
    const helper = helperOf([locals, evaluator("e", entered), evaluator("w", within)]);
    expect(
      await Promise.all(["${e:1} ${x}", "${e:2}", "${w:3} ${x}"].map((it) => helper.expandAsync(it))),
    ).toEqual(["e:1 e:1 ${x}", "e:2 e:2", "w:3 w:3 ${x}"]);
  });
});

describe("an evaluator that is asked early", () => {
  test("may log in once through a helper that it closes over", async () => {
    let [token, logins] = [undefined, 0];
    async function evaluate(name) {
      token ??= helper.expandAsync("${login:}");
      return `${await token}/${name}`;
    }
    const helper = helperOf([evaluator("login", () => `T${++logins}`), evaluator("v", evaluate)]);
    expect(await helper.expandAsync("${v:${slow:a}} ${v:b}")).toBe("T1/v:a T1/v:b");
  });

  test("may fill a helper of its own", async () => {
    let [inner, asked] = [undefined, 0];
    async function evaluate(name) {
      if (!inner) {
        inner = helperOf();
        inner.setNewProperty("hi", `Hello ${++asked}`);
      }
      return inner.getProperty(name.slice(4));
    }
    expect(await helperOf(evaluator("msg", evaluate)).expandAsync("${slow:a} ${msg:hi}")).toBe("a Hello 1");
  });

  test("is asked again if what it read has changed by its turn", async () => {
    const put = evaluator("put", (name, helper) => helper.setProperty("stage", name.slice(4)));
    const staged = evaluator("db", async (_, helper) => (await tick()) ?? helper.getProperty("stage"), {
      pure: true,
    });
    const helper = helperOf([put, staged], { properties: { stage: "prod" } });
    expect(await helper.expandAsync("${slow:a} ${db:} ${put:dev} ${db:} ${db:b}")).toBe(
      "a prod true dev dev",
    );
  });
});

test.each([
  ["once", (helper) => once(() => helper.getProperty("stage"))],
  ["mapInOrder", (helper) => mapInOrder(["stage"], (name) => helper.getProperty(name))[0]],
  ["resolveAll", (helper) => resolveAll(helper, { a: "${stage}" }).get("a")],
  ["a child", (helper) => helper.createChild().getProperty("stage")],
])("an answer is not used again after a change to what it read through %s", async (_how, read) => {
  const put = evaluator("put", (name, helper) => helper.setProperty("stage", name.slice(4)));
  const helper = helperOf([put, evaluator("db", async (_, lent) => read(lent))], {
    properties: { stage: "a" },
  });
  expect(await helper.expandAsync("${db:} ${put:b} ${db:}")).toBe("a true b");
});

test.each([
  ["past an evaluator with no prefix", [{ name: "flags", evaluate() {} }], undefined],
  ["from an evaluator with no prefix", [{ name: "flags", evaluate: () => "dev" }], undefined],
  ["from a getter", [], Object.defineProperty({}, "stage", { get: () => "dev" })],
])("an answer is used again though it read %s", async (_how, flags, values) => {
  let count = 0;
  const password = evaluator("pw", async (_, lent) => `${lent.getProperty("stage")}${++count}`);
  await helperOf([flags, password]).expandAsync("${pw:a} ${pw:a}", { values });
  expect(count).toBe(1);
});

test("a fallback for other values does not wait for the lookup that it gave up on", async () => {
  const db = evaluator(
    "db",
    async (_, helper) => (await tick()) ?? (helper.getProperty("up") || new Promise(() => {})),
  );
  const either = async (_, helper) =>
    (await Promise.race([helper.expandAsync("${db:}"), tick()])) ??
    helper.expandAsync("${db:}", { values: { up: "us" } });
  expect(
    await helperOf([db, evaluator("either", either)]).expandAsync("${either:}", { concurrency: 1 }),
  ).toBe("us");
});

test.each([
  ["a sync lookup", (helper) => helper.expand("${flaky:}")],
  ["an async call", (helper) => helper.expandAsync("${flaky:}")],
  [
    "a call with a timeout",
    (helper) => helper.expandAsync("${flaky:hangs}", { signal: AbortSignal.timeout(5) }),
  ],
])("an evaluator that retries %s gets a new answer", async (_what, attempt) => {
  let count = 0;
  function answer(name) {
    if (++count === 3) return "ok";
    return name === "flaky:" ? Promise.reject(Error("503")) : new Promise(() => {});
  }
  async function retry(_, helper) {
    for (let left = 3; left; left--) {
      try {
        return await attempt(helper);
      } catch {}
    }
    return "gave up";
  }
  const helper = helperOf([evaluator("flaky", async (name) => answer(name)), evaluator("retry", retry)]);
  expect([await helper.expandAsync("${retry:}"), count]).toEqual(["ok", 3]);
});

test("an evaluator that keeps a lookup which was cut short is told what to write", async () => {
  const kept = {};
  function evaluate(_, helper) {
    kept.token ??= (async () => helper.getProperty("slow:a"))();
    return kept.token;
  }
  await expect(helperOf(evaluator("cache", evaluate)).expandAsync("${cache:}")).rejects.toMatchObject({
    code: "ASYNC",
    delegate: "cache",
  });
});

test("own calls that run side by side and need each other end", async () => {
  const files = { a: ["b", "c"], b: ["c", "a"], c: ["b"] };
  let requests = 0;
  async function evaluate(name, helper) {
    if (++requests < 10_000) await tick();
    else return "endless";
    return Promise.all(files[name.slice(4)].map((it) => helper.expandAsync(`\${inc:${it}}`)));
  }
  const helper = helperOf(evaluator("inc", evaluate));
  await expect(helper.expandAsync("${inc:a}")).rejects.toMatchObject({ code: "LIMIT" });
  for (let before = -1; before < requests; await tick()) before = requests;
  expect(requests).toBeLessThan(10_000);
});

test("an abort names the key and the delegate that it waited for", async () => {
  const stop = new AbortController();
  const hangs = evaluator("hangs", () => new Promise(() => stop.abort()));
  await expect(resolveAllAsync(helperOf(hangs), { a: "${b}", b: "${hangs:}" }, stop)).rejects.toMatchObject({
    code: "ABORTED",
    owner: "b",
    delegate: "hangs",
  });
});

test("calls in a series share their answers and their limit", async () => {
  let count = 0;
  const [helper, series] = [
    helperOf(
      evaluator("id", async () => ++count),
      { limits: { characters: 9 } },
    ),
    {},
  ];
  expect([
    await helper.expandAsync("${id:}", { series }),
    await helper.expandAsync("${id:}", { series }),
  ]).toEqual(["1", "1"]);
  const work = () => helper.expand("${${a}}", { series, values: { a: "12345", 12345: "" } });
  expect([work(), thrown(work).code]).toEqual(["", "LIMIT"]);
});

describe("a helper's escape", () => {
  const options = { escape: encodeURIComponent, properties: { a: "<" } };

  test("is the default of every call, and of a child", async () => {
    const helper = helperOf([], options);
    expect([
      helper.expand("${a}"),
      await helper.expandAsync("${a}"),
      await helper.settle(() => helper.expand("${a}")),
      helper.compile("${a}").expand(),
      helper.createChild().expand("${a}"),
      helper.expand("${a}", { escape: JSON.stringify }),
      helper.expand("${a}", { escape: false }),
      helper.expandValue("${a}"),
    ]).toEqual(["%3C", "%3C", "%3C", "%3C", "%3C", '"<"', "<", "<"]);
  });

  test("is applied just once to what is built from other values", async () => {
    const include = evaluator("include", (_, helper) => helper.expand("${a}"));
    const later = evaluator("later", async (_, helper) => (await tick()) ?? helper.expandAsync("${a}"));
    const child = evaluator("child", (_, helper) => helper.createChild().expand("${a}"));
    const helper = helperOf([include, later, child], options);
    setAll(helper, [{ name: "b", value: "${a}${a}" }]);
    expect(await helper.expandAsync("${include:} ${later:} ${child:} ${b}")).toBe("%3C %3C %3C %3C%3C");
    expect([resolveAll(helper, { c: "${a}." }).get("c"), resolveTree(helper, "${a}.")]).toEqual(["<.", "<."]);
  });

  test("must give a text", () => {
    expect(thrown(() => helperOf([], { ...options, escape() {} }).expand("${a}")).message).toMatch(
      /escape gave no text/,
    );
  });

  test("leaves alone what is verbatim, but no key that a value built", () => {
    const helper = new PropertyHelper({ ...options, delegates: springPreset({ ignoreUnresolvable: true }) });
    const values = { raw: verbatim("<b>") };
    expect(helper.expand("${raw} ${x} ${${a}}", { values })).toBe("<b> ${x} %24%7B%3C%7D");
    expect(helper.expandValue("${raw}", { values })).toBe("<b>");
  });
});

test.each([
  [
    "a setter",
    { name: "late", set: () => Promise.reject(Error("no")), setNew: () => true },
    (it) => it.setProperty("a", 1),
  ],
  ["an expression", question(() => Promise.reject(Error("no"))), (it) => it.expand("?")],
  ["a reading", { name: "late", readPlaceholder: () => Promise.reject(Error("no")) }, (it) => it.expand("a")],
  ["a name", { name: "late", parsePropertyName: () => Promise.reject(Error("no")) }, (it) => it.expand("a")],
  [
    "an escape",
    [],
    (it) => it.expand("${a}", { values: { a: 1 }, escape: () => Promise.reject(Error("no")) }),
  ],
])("%s that is a promise is an error, and its rejection ends nothing", async (_what, delegate, run) => {
  expect(thrown(() => run(helperOf(delegate)))).toMatchObject({
    code: "DELEGATE",
    message: expect.stringMatching(/gave a promise/),
  });
  await tick();
});

test("an expression gets an operand's value with its type, and the key being filled", () => {
  const helper = helperOf(
    question(({ value, owner }, operand) => [owner, value(operand)]),
    { properties: { n: 1 } },
  );
  expect(["?${n}", "?${n}.", "?${none}", "?text"].map((it) => helper.expandValue(it))).toEqual([
    [undefined, 1],
    [undefined, "1."],
    [undefined, undefined],
    [undefined, "text"],
  ]);
  expect(resolveAll(helper, { a: "${b}", b: "?x" }).get("a")).toBe("b,x");
  expect(helper.add(springPreset()).expand("${c}", { values: { c: "?y" } })).toBe("c,y");
});
