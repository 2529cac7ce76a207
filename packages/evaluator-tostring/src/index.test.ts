import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { toStringEvaluator } from "./index.js";

test("toString:id gives the text that the reference has now, and nothing for an unknown id", () => {
  const files = ["a.txt"];
  const helper = new PropertyHelper({ delegates: toStringEvaluator(), references: { files } });
  expect(helper.getProperty("toString:files")).toBe("a.txt");
  files.push("b.txt");
  expect(helper.getProperty("toString:files")).toBe("a.txt,b.txt");
  expect(helper.getProperty("toString:other")).toBeUndefined();
});
