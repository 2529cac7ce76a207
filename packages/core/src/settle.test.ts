import { getEventListeners } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import { PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { resolveAllAsync, resolveTreeAsync } from "@propertyhelper/resolve";
import { expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";

/** A helper with a slow store, and the log of that store's work. */
function create(answer = (key) => (key === "none" ? undefined : key.toUpperCase()), options = {}) {
  const log = [];
  const vault = {
    name: "vault",
    prefix: "vault:",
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

test("an evaluator that calls itself after an await ends in LIMIT", async () => {
  const { helper } = create((_key, inner) => inner.expandAsync("${key:-}${vault:a}"));
  await expect(helper.expandAsync("${vault:a}")).rejects.toMatchObject({ code: "LIMIT" });
  const cyclic = create((_key, inner) => inner.expandAsync("${key}")).helper;
  await expect(resolveAllAsync(cyclic, { key: "${vault:a}" })).rejects.toMatchObject({ code: "LIMIT" });
});
