import { PropertyHelper } from "@propertyhelper/core";
import { defaultExpander } from "@propertyhelper/expander-default";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome } from "../../../tests/fixtures.js";
import { nestedExpander } from "./index.js";

const create = (...delegates) =>
  new PropertyHelper({
    delegates: [defaultExpander(), delegates],
    properties: { a: "a", aa: "}", "${a": "odd" },
  });

test("remembering dead ends changes no answer", () => {
  // A new expander for each reference has nothing to remember.
  const forgetful = {
    name: "forgetful",
    triggers: "$",
    readPlaceholder: (...args) => nestedExpander().readPlaceholder(...args),
  };
  const texts = fc.string({
    unit: fc.constantFrom("${", "${", "${a}", "}", "a", "$"),
    maxLength: 14,
    size: "max",
  });
  const law = fc.property(texts, (text) => {
    expect(outcome(() => create(nestedExpander()).expand(text))).toEqual(
      outcome(() => create(forgetful).expand(text)),
    );
  });
  fc.assert(law, { seed: 1, numRuns: 5000 });
});

test.each([
  ["with a placeholder in each", "${${a}".repeat(200)],
  ["with only the innermost closed", `${"${".repeat(200)}a}`],
])("unclosed names do not each read the rest of the text, %s", (_title, head) => {
  let reads = 0;
  const counter = { name: "count", triggers: "$", readPlaceholder: () => void reads++ };
  create(nestedExpander(), counter).expand(head + "${b}".repeat(100));
  expect(reads).toBeLessThan(2000);
});
