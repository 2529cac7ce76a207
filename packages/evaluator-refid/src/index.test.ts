import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { refidEvaluator } from "./index.js";

test("ant.refid:id gives that reference itself, and never a property of that name", () => {
  const files = ["a.txt"];
  const helper = new PropertyHelper({
    delegates: refidEvaluator(),
    references: { files },
    properties: { other: "x" },
  });
  expect(helper.getProperty("ant.refid:files")).toBe(files);
  expect(helper.getProperty("ant.refid:other")).toBeUndefined();
});
