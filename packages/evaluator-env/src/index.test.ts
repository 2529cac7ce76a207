import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { envEvaluator } from "./index.js";

test("a variable counts as set first", () => {
  const helper = new PropertyHelper({
    delegates: envEvaluator({ prefix: "e_", env: { A: "", B: "b" } }),
    properties: { e_A: "file" },
  });
  helper.setUserProperty("e_B", "user");
  expect(["e_A", "e_B", "e_constructor", "A"].map((name) => helper.getProperty(name))).toEqual([
    "",
    "user",
    undefined,
    undefined,
  ]);
});

test("the default is the process's environment", () => {
  expect(new PropertyHelper({ delegates: envEvaluator() }).getProperty("env.PATH")).toBe(process.env.PATH);
});
