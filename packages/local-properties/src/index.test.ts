import { setTimeout as sleep } from "node:timers/promises";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { expect, test } from "vitest";
import { localProperties } from "./index.js";

function create() {
  const locals = localProperties();
  const helper = new PropertyHelper({ delegates: [antPreset(), locals], properties: { v: "outer" } });
  const declare = (value) => {
    locals.addLocal("v");
    helper.setNewProperty("v", value);
  };
  return { locals, helper, declare };
}

test("1,000 interleaved scopes never see each other", async () => {
  const { locals, helper, declare } = create();
  const numbers = Array.from({ length: 1000 }, (_, index) => String(index));
  const flows = numbers.map((number) =>
    locals.withScope(async () => {
      await sleep(number % 3);
      declare(number);
      await sleep(number % 7);
      return helper.expandAsync("${v}");
    }),
  );
  expect(helper.getProperty("v")).toBe("outer");
  expect(await Promise.all(flows)).toEqual(numbers);
});

test("a scope ends when its function throws or rejects, also for work that it left running", async () => {
  const { locals, helper, declare } = create();
  const late = [];
  function body() {
    declare("inner");
    late.push(sleep(5).then(() => helper.getProperty("v")));
    throw new Error("stop");
  }
  expect(() => locals.withScope(body)).toThrow("stop");
  await expect(locals.withScope(async () => body())).rejects.toThrow("stop");
  expect([helper.getProperty("v"), ...(await Promise.all(late))]).toEqual(["outer", "outer", "outer"]);
});

test("a scope that was not entered cannot be left", () => {
  const { locals } = create();
  expect(() => locals.exitScope()).toThrow(/enterScope/);
  expect(() => locals.withScope(() => locals.exitScope())).toThrow(/enterScope/);
});
