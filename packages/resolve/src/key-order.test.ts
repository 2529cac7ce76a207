import { PropertyHelper } from "@propertyhelper/core";
import stringOps from "@propertyhelper/evaluator-stringops";
import nested from "@propertyhelper/expander-nested";
import antPreset from "@propertyhelper/preset-ant";
import { resolveAll } from "@propertyhelper/resolve";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome } from "../../../tests/fixtures.js";
import { RUNS, textOf } from "../../../tests/generated.js";

fc.configureGlobal(RUNS);

const create = () => new PropertyHelper({ delegates: [antPreset(), nested(), stringOps()] });

test("the order of a file's keys never matters", () => {
  const value = textOf(["${a}", "${b}", "${c}", "${d}", "${a:-x}", "${d:+y}", "${${c}}", "$${a}", "a"], 2);
  const entries = fc.uniqueArray(fc.tuple(fc.constantFrom("a", "b", "c", "d"), value), {
    selector: ([key]) => key,
  });
  const orders = entries.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );
  fc.assert(
    fc.property(orders, (both) => {
      const [first, second] = both.map((order) => outcome(() => resolveAll(create(), new Map(order))));
      expect(second).toEqual(first);
    }),
  );
});
