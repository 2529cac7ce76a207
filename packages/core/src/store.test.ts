import { PropertyHelper } from "@propertyhelper/core";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { expect, test } from "vitest";
import { rows } from "../../../tests/fixtures.js";

test("sets, gets and scopes give Ant's answers", () => {
  for (const [index, { steps }] of rows("store.jsonl").entries()) {
    const locals = localProperties();
    const helper = new PropertyHelper({ delegates: [antPreset(), locals] });
    for (const step of steps) {
      const target = /Scope|Local/.test(step.call) ? locals : helper;
      const args = step.call.startsWith("test") ? [helper.expandValue(step.args[0])] : step.args;
      const result = target[step.call](...args);
      if ("expected" in step)
        expect.soft(result ?? null, `row ${index + 1}, ${step.call}`).toBe(step.expected);
    }
  }
});
