import { getEventListeners } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import * as core from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import * as resolve from "@propertyhelper/resolve";
import { describe, expect, test } from "vitest";
import cases from "../../../../tests/fixtures/cases/async.mjs";
import delegateCases from "../../../../tests/fixtures/cases/delegates.mjs";
import waitingCases from "../../../../tests/fixtures/cases/waiting.mjs";
import { thrown } from "../../../../tests/fixtures.js";

const { PropertyHelper } = core;
const { resolveAllAsync, resolveTreeAsync } = resolve;

/** A helper with a slow store, and the log of that store's work. */
function create(answer = (key) => (key === "none" ? undefined : key.toUpperCase()), options = {}) {
  const log = [];
  const vault = {
    name: "vault",
    prefix: "vault:",
    pure: true,
    async evaluate(name, helper) {
      log.push(`ask ${name.slice(6)}`);
      await tick();
      log.push("answer");
      return answer(name.slice(6), helper);
    },
  };
  const delegates = [antPreset(), nestedExpander(), vault, stringOpsEvaluator()];
  return { helper: new PropertyHelper({ delegates, properties: { stage: "prod" }, ...options }), log };
}

test.each([
  ["a text", (helper) => helper.expandAsync("${vault:a}${vault:b}${vault:a}"), "ABA"],
  ["a name", (helper) => helper.expandAsync("${x:-${vault:a}${vault:b}}"), "AB"],
  [
    "a set",
    async (helper) => [...(await resolveAllAsync(helper, { x: "${vault:a}", y: "${x}${vault:b}" })).values()],
    ["A", "AB"],
  ],
  [
    "a tree",
    (helper) => resolveTreeAsync(helper, { x: ["${vault:a}"], y: { z: "${x.0}${vault:b}" } }),
    { x: ["A"], y: { z: "AB" } },
  ],
])("the lookups in %s run at the same time, each once", async (_what, run, expected) => {
  const { helper, log } = create();
  expect(await run(helper)).toEqual(expected);
  expect(log).toEqual(["ask a", "ask b", "answer", "answer"]);
});

test("an answer works under nesting and sync evaluators, and no half-built name is asked for", async () => {
  const { helper, log } = create(undefined, { onUnset: "throw" });
  expect(await helper.expandAsync("${vault:${vault:${stage}}:-x} ${vault:none:-x}")).toBe("PROD x");
  expect(log.filter((it) => it !== "answer")).toEqual(["ask prod", "ask none", "ask PROD"]);
});

test("side effects happen once, and in the order of the text", async () => {
  const unset = [];
  const { helper } = create(undefined, { onUnset: (name) => void unset.push(name) });
  expect(await helper.expandAsync("${a} ${a:=${vault:x}} ${a:=y} ${a} ${b}")).toBe("${a} X X X ${b}");
  expect(unset).toEqual(["a", "b"]);
});

test("a name built from a changing value is settled too", async () => {
  const { helper } = create();
  let count = 0;
  helper.add({ name: "counter", prefix: "next", evaluate: () => `n${count++}` });
  expect(await helper.expandAsync("${vault:a}${vault:${next}}")).toBe("AN0");
});

test("evaluators that catch errors or are async themselves see the real answer", async () => {
  const { helper } = create();
  function careful(_name, inner) {
    try {
      return inner.getProperty("vault:a");
    } catch {
      return "wrong";
    }
  }
  helper.add({ name: "careful", prefix: "c", evaluate: careful });
  helper.add({
    name: "later",
    prefix: "l",
    evaluate: async (_name, inner) => `${inner.getProperty("vault:b")}!`,
  });
  expect(await helper.expandAsync("${c}${l}")).toBe("AB!");
});

test("a sync call names the delegate and expandAsync, and leaves no rejection unhandled", async () => {
  const { helper } = create(() => Promise.reject(new Error("down")));
  expect(thrown(() => helper.expand("${vault:a}")).message).toMatch(/"vault" needs expandAsync/);
  await expect(helper.expandAsync("${vault:a}${vault:b}")).rejects.toMatchObject({
    code: "DELEGATE",
    delegate: "vault",
    cause: { message: "down" },
  });
  await tick();
});

test("a signal stops the wait, and no listener stays on it", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  await create().helper.expandAsync("${vault:a}", { signal });
  await tick();
  expect(getEventListeners(signal, "abort")).toEqual([]);
  const { helper, log } = create(() => new Promise(() => {}));
  const waiting = helper.expandAsync("${vault:a}", { signal });
  controller.abort("enough");
  await expect(waiting).rejects.toMatchObject({ code: "ABORTED", cause: "enough" });
  await expect(helper.expandAsync("${vault:b}", { signal })).rejects.toMatchObject({ code: "ABORTED" });
  expect(log).not.toContain("ask b");
});

test("an evaluator that calls itself after an await ends as it would without one", async () => {
  const { helper } = create((_key, inner) => inner.expandAsync("${key:-}${vault:a}"));
  await expect(helper.expandAsync("${vault:a}")).rejects.toMatchObject({ code: "LIMIT" });
  const cyclic = create((_key, inner) => inner.expandAsync("${key}")).helper;
  await expect(resolveAllAsync(cyclic, { key: "${vault:a}" })).rejects.toMatchObject({ code: "CIRCULAR" });
});

const slow = (name, answer = (key) => key) => {
  const load = { now: 0, peak: 0, asked: [] };
  async function evaluate(key) {
    load.asked.push(key);
    load.peak = Math.max(load.peak, ++load.now);
    await tick();
    load.now--;
    return answer(key.slice(name.length + 1));
  }
  return { name, prefix: `${name}:`, evaluate, load };
};
const helperOf = (delegates, properties) =>
  new PropertyHelper({ delegates: [antPreset(), delegates], properties });
const many = (make) => Array.from({ length: 20 }, (_, index) => make(index)).join(" ");
const upper = {
  name: "upper",
  prefix: "upper:",
  evaluate: (name, helper) => helper.getProperty(name.slice(6))?.toUpperCase(),
};
const client = {
  name: "api",
  prefix: "api:",
  evaluate: async (name, helper) => (await tick()) ?? helper.expandAsync(`\${v:${name.slice(4)}}`),
};

describe("how early lookups start", () => {
  test.each([
    ["side by side", [], (i) => `\${v:${i}}`],
    ["behind a pure evaluator", [stringOpsEvaluator()], (i) => `\${v:${i}:-x}`],
    ["behind a third party's pure evaluator", [{ ...upper, pure: true }], (i) => `\${upper:v:${i}}`],
    ["behind a pure async evaluator", [{ ...client, pure: true }], (i) => `\${api:${i}}`],
    [
      "behind a pure evaluator that passes",
      [{ name: "other", pure: true, evaluate() {} }],
      (i) => `\${v:${i}}`,
    ],
    ["behind one with no prefix that passes", [{ name: "flags", evaluate() {} }], (i) => `\${v:${i}}`],
    ["between evaluators that are not pure", [upper], (i) => `\${upper:k} \${v:${i}}`],
    ["between counters", [{ name: "n", prefix: "n", evaluate: () => 1 }], (i) => `\${v:${i}} \${n}`],
    ["inside names", [nestedExpander()], (i) => `\${x\${v:${i}}}`],
  ])("%s, all at once or as many as concurrency allows", async (_where, extra, make) => {
    for (const concurrency of [undefined, 1, 3]) {
      const store = slow("v");
      await helperOf([store, extra]).expandAsync(many(make), { concurrency });
      expect([store.load.peak, store.load.asked.length]).toEqual([concurrency ?? 20, 20]);
    }
  });

  test.each([
    ["behind an evaluator that is not pure", [upper], (i) => `\${upper:v:${i}}`],
    ["behind an async one that takes the helper", [client], (i) => `\${api:${i}}`],
    [
      "behind a wrapper of one",
      [{ ...client, evaluate: async (...all) => client.evaluate(...all) }],
      (i) => `\${api:${i}}`,
    ],
    ["between sets", [stringOpsEvaluator()], (i) => `\${k${i}:=1} \${v:${i}}`],
  ])("%s, each in its turn", async (_where, extra, make) => {
    const store = slow("v");
    await helperOf([store, extra]).expandAsync(many(make));
    expect([store.load.peak, store.load.asked.length]).toEqual([1, 20]);
  });

  test("not at all, for a name that an evaluator in front answers", async () => {
    const store = slow("v");
    const flags = { name: "flags", evaluate: (name) => (name === "v:b" ? "off" : undefined) };
    expect(await helperOf([store, flags]).expandAsync("${v:a} ${v:b} ${v:c}")).toBe("a off c");
    expect([store.load.peak, store.load.asked]).toEqual([2, ["v:a", "v:c"]]);
  });

  test("a store that is not declared async, once it has given a promise", async () => {
    const [first, second] = [slow("a"), slow("b")];
    const plain = (store) => ({ ...store, evaluate: (key) => store.evaluate(key) });
    await helperOf([plain(first), plain(second)]).expandAsync(many((i) => `\${a:${i}} \${b:${i}}`));
    expect([first.load.peak, second.load.peak]).toEqual([20, 20]);
  });

  test("after the set that ended the look-ahead", async () => {
    const store = slow("v");
    const helper = helperOf([store, stringOpsEvaluator(), nestedExpander()]);
    await helper.expandAsync(`\${v:first} \${stage:=dev} ${many((i) => `\${v:\${stage}${i}}`)}`);
    expect([store.load.peak, store.load.asked.length]).toEqual([20, 21]);
  });

  test("after a set by the evaluator that was waited for", async () => {
    const store = slow("v");
    const evaluate = async (_, helper) => (await tick()) ?? helper.setProperty("stage", "dev");
    const helper = helperOf([store, nestedExpander(), { name: "load", prefix: "load", evaluate }], {
      stage: "prod",
    });
    await helper.expandAsync(`\${load} ${many((i) => `\${v:\${stage}${i}}`)}`);
    expect(store.load.asked.slice(-20)).toEqual(many((i) => `v:dev${i}`).split(" "));
    expect(store.load.peak).toBeGreaterThanOrEqual(20);
  });

  test("keys that all need one whose evaluator is not pure", async () => {
    const store = slow("v");
    const keys = many((i) => i)
      .split(" ")
      .map((i) => [`k${i}`, `\${v:\${stage}${i}}`]);
    const entries = new Map([["first", "${v:a}"], ...keys, ["stage", "${upper:x}"]]);
    await resolveAllAsync(helperOf([store, upper, nestedExpander()], { x: "dev" }), entries);
    expect([store.load.peak, store.load.asked.length]).toEqual([20, 21]);
  });

  test("an evaluator's own calls, for different values", async () => {
    const store = slow("v");
    const region = {
      name: "db",
      prefix: "db",
      evaluate: async (_, helper) => helper.expandAsync("${v:${region}}"),
    };
    const evaluate = (_, helper) =>
      Promise.all(["eu", "us"].map((it) => helper.expandAsync("${db}", { values: { region: it } })));
    const helper = helperOf([store, region, nestedExpander(), { name: "all", prefix: "all", evaluate }]);
    expect([await helper.expandAsync("${all}"), store.load.peak]).toEqual(["eu,us", 2]);
  });

  test("a slow lookup does not hold up those that depend on a fast one", async () => {
    let release = () => {};
    const gate = new Promise((resolve) => {
      release = resolve;
    });
    const answers = { slow: () => gate, fast: () => "last", last: () => release("open") ?? "done" };
    const helper = helperOf([slow("v", (key) => answers[key]()), nestedExpander()]);
    expect(await helper.expandAsync("${v:slow} ${v:${v:fast}}")).toBe("open done");
  });

  test("no secret of the wrong stage is fetched", async () => {
    const fetched = [];
    const evaluate = async (name, helper) => fetched.push(`${helper.getProperty("stage") ?? "prod"}/${name}`);
    const helper = helperOf([{ name: "v", prefix: "v:", evaluate }, stringOpsEvaluator(), nestedExpander()]);
    await helper.expandAsync("${v:a} ${stage:=dev} ${v:b} ${v:${stage}}");
    expect(fetched).toEqual(["prod/v:a", "dev/v:b", "dev/v:dev"]);
  });

  test("an evaluator that caches with a set is asked once, and sets in its turn", async () => {
    const [asked, sets] = [[], []];
    async function evaluate(name, helper) {
      asked.push(name);
      for (let count = name === "v:a" ? 3 : 1; count; count--) await tick();
      helper.setNewProperty("first", name);
      return name;
    }
    const helper = helperOf([
      { name: "v", prefix: "v:", evaluate },
      { name: "log", onSet: (it) => sets.push(it.value) },
    ]);
    expect(await helper.expandAsync("${v:a} ${v:b} ${first}")).toBe("v:a v:b v:a");
    expect([asked, sets]).toEqual([
      ["v:a", "v:b"],
      ["v:a", "v:b"],
    ]);
  });
});

describe("every call ends", () => {
  test("a rejection does not wait for a later lookup that hangs", async () => {
    const store = slow("v", (key) => (key === "a" ? Promise.reject(Error("down")) : new Promise(() => {})));
    await expect(helperOf(store).expandAsync("${v:a} ${v:b}")).rejects.toMatchObject({ code: "DELEGATE" });
  });

  test("includes that branch for ever", async () => {
    let requests = 0;
    async function evaluate(name, helper) {
      requests++;
      await null;
      return helper.expandAsync(`\${${name}a} \${${name}b}`);
    }
    await expect(helperOf({ name: "inc", evaluate }).expandAsync("${x}")).rejects.toMatchObject({
      code: "LIMIT",
    });
    expect(requests).toBeLessThan(5000);
  });

  test("a task that asks for a new name each time", async () => {
    const helper = helperOf(slow("v"));
    let count = 0;
    await expect(helper.settle(() => helper.getProperty(`v:${count++}`))).rejects.toMatchObject({
      code: "LIMIT",
    });
  });

  test("a task that is async itself", async () => {
    const helper = helperOf(slow("v"));
    expect(
      await helper.settle(async () => helper.getProperty("v:a") + (await helper.expandAsync("${v:b}"))),
    ).toBe("ab");
    await expect(helper.settle(async () => (await null) ?? helper.getProperty("v:a"))).rejects.toMatchObject({
      code: "ASYNC",
    });
  });
});

test("a template's expandAsync takes values, which an evaluator sees after an await", async () => {
  const evaluate = async (_name, helper) => (await tick()) ?? helper.getProperty("user.name");
  const template = helperOf({ name: "who", prefix: "who", evaluate }).compile("${who}");
  const names = ["Ada", "Bo"].map((name) => template.expandAsync({ values: { user: { name } } }));
  expect(await Promise.all(names)).toEqual(["Ada", "Bo"]);
});

test.each([...cases, ...delegateCases, ...waitingCases])("%s", async (_name, run, expected) => {
  const delegates = { antPreset, localProperties, nestedExpander, springPreset, stringOpsEvaluator };
  const result = (async () => run({ ...core, ...resolve, ...delegates }))();
  expect(await result.catch(({ code, message }) => ({ error: code ?? message }))).toEqual(expected);
});

describe("an abort says which evaluator made the lookups queue", () => {
  const nosy = { name: "nosy", evaluate: (_name, _helper) => undefined };
  const flags = { name: "flags", evaluate() {} };
  const text = (source, more) => (helper, options) => helper.expandAsync(source, { ...options, ...more });
  const file = (entries) => (helper, options) => resolveAllAsync(helper, entries, options);

  /** The store never answers `v:last`, and the call is aborted some time after it was asked for that. */
  async function reasonOf(extra, run) {
    const stop = new AbortController();
    const evaluate = async (name) => {
      if (name !== "v:last") return (await tick()) ?? name;
      for (let count = 0; count < 10; count++) await tick();
      return new Promise(() => stop.abort());
    };
    const helper = helperOf([{ name: "v", prefix: "v:", evaluate }, nestedExpander(), extra], { k: "last" });
    const error = await run(helper, { signal: stop.signal }).catch((it) => it);
    expect(error.code).toBe("ABORTED");
    return error.reason;
  }

  const pureClient = { ...client, pure: true };
  const viaUpper = {
    ...pureClient,
    evaluate: async (name, lent) => (await tick()) ?? lent.expandAsync(`\${upper:v:${name.slice(4)}}`),
  };
  test.each([
    ["api", "is async and takes the helper", [client], text("${api:a} ${api:last}")],
    ["api", "is still at the first lookup", [client], text("${api:last} ${api:a}")],
    ["nosy", "has no prefix and takes the helper", [nosy], text("${v:a} ${v:last}")],
    ["upper", "looks the name up", [upper], text("${upper:v:a} ${upper:v:last}")],
    ["flags", "is asked for a part of the name", [flags], text("${v:a} ${v:${k}}")],
    ["upper", "is asked by a pure one", [upper, viaUpper], text("${api:a} ${api:last}")],
    ["flags", "is asked for the keys of a file", [flags], file({ a: "${v:a}", b: "${k}/${v:last}" })],
  ])("%s, which %s", async (name, _how, extra, run) => {
    expect(await reasonOf(extra, run)).toMatch(
      RegExp(
        `The evaluator "${name}" made the lookups queue; .* pure: true .*\\. The call was aborted while`,
      ),
    );
  });

  test.each([
    ["there is one lookup", [client, nosy], text("${api:last}")],
    ["the evaluator is pure", [pureClient], text("${api:a} ${api:last}")],
    ["it holds up nothing that waits", [upper, flags], text("${v:a} ${upper:k} ${k} ${v:last} ${upper:k}")],
    ["a set holds them up", [upper, stringOpsEvaluator()], text("${v:a} ${upper:k} ${x:=1} ${v:last}")],
    ["concurrency holds them up", [client], text("${api:a} ${api:last}", { concurrency: 1 })],
  ])("none, if %s", async (_why, extra, run) => {
    expect(await reasonOf(extra, run)).toMatch(/^The call was aborted while/);
  });
});

describe.each([true, false])("one name has one lease, with pure: %s", (pure) => {
  function leasing(other) {
    let count = 0;
    const evaluate = async (_name, helper) => (await helper.expandAsync("${stage}")) + ++count;
    const delegates = [antPreset(), { name: "lease", prefix: "lease:", pure, evaluate }, other];
    return new PropertyHelper({ properties: { stage: "s" }, delegates });
  }

  test.each([
    { name: "one that takes helper and answers nothing", evaluate: (_name, _helper) => undefined },
    { name: "an async one of that kind", evaluate: async (_name, _helper) => undefined },
    { name: "a pure one that gives the stage", prefix: "stage", pure: true, evaluate: () => "s" },
    { name: "one that gives the stage and is not pure", prefix: "stage", evaluate: () => "s" },
    {
      name: "one of that kind that takes helper",
      evaluate: (name, _helper) => (name === "stage" ? "s" : undefined),
    },
  ])("beside $name", async (other) => {
    expect(await leasing(other).expandAsync("${lease:p} ${lease:p}")).toBe("s1 s1");
    const values = await resolveAllAsync(leasing(other), { password: "${lease:p}", url: "<${lease:p}>" });
    expect([...values.values()]).toEqual(["s1", "<s1>"]);
  });

  test("and a counter that it reads is asked once", async () => {
    let count = 0;
    const counter = { name: "counter", prefix: "stage", evaluate: () => `${count++}-` };
    expect(await leasing(counter).expandAsync("${lease:p} ${lease:p} ${stage}")).toBe("0-1 0-1 1-");
  });

  test("but a new one once the stage is set, or in other values", async () => {
    const helper = leasing([
      { name: "via", prefix: "stage", evaluate: (_name, lent) => lent.getProperty("real") ?? "s" },
      { name: "put", prefix: "put", evaluate: (_name, lent) => lent.setProperty("real", "t") },
      {
        name: "in",
        prefix: "in",
        evaluate: (_name, lent) => lent.expand("${lease:p}", { values: { real: "u" } }),
      },
    ]);
    expect(await helper.expandAsync("${lease:p} ${put} ${lease:p} ${in} ${lease:p}")).toBe(
      "s1 true t2 u3 t2",
    );
  });
});

describe("a template that an evaluator keeps across an await", () => {
  const cards = Array.from({ length: 20 }, (_, index) => `card ${index}`);

  function pagesWith(use) {
    const kept = {};
    async function evaluate(_name, lent) {
      kept.partial ??= lent.compile("${card}");
      await tick();
      return use(kept.partial, lent);
    }
    const helper = helperOf({ name: "partial", prefix: "partial", evaluate });
    const page = (card) => helper.expandAsync("${partial}", { values: { card } }).catch((error) => error);
    return Promise.all(cards.map(page));
  }

  test.each(["expand", "expandAsync", "render"])(
    "refuses %s, which could show another call's values",
    async (method) => {
      const refusal = expect.objectContaining({
        code: "USAGE",
        message: expect.stringContaining("helper.settle("),
      });
      expect(await pagesWith((partial) => partial[method]())).toEqual(cards.map(() => refusal));
    },
  );

  test("shows each call its own values inside settle", async () => {
    expect(await pagesWith((partial, lent) => lent.settle(() => partial.expand()))).toEqual(cards);
  });
});
