import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";
import { typesEvaluator } from "./index.js";

function Box(text) {
  this.text = text;
}
const helper = new PropertyHelper({
  delegates: typesEvaluator({
    types: { path: (text) => text.split(":"), url: URL, number: Number, box: Box },
  }),
});

test("functions and classes build values", () => {
  expect(helper.getProperty("path(a(1):b)")).toEqual(["a(1)", "b"]);
  expect(helper.getProperty("url(https://example.org/)")).toBeInstanceOf(URL);
  expect(helper.getProperty("number(0)")).toBe(0);
  expect(helper.getProperty("box(a)")).toStrictEqual(new Box("a"));
});

test("only what is registered can be built", () => {
  expect(helper.getProperty("constructor(a)")).toBeUndefined();
  expect(thrown(() => helper.getProperty("url(a)"))).toMatchObject({ code: "DELEGATE", delegate: "types" });
});
