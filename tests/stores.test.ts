import { PropertyHelper } from "@propertyhelper/core";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { describe, expect, test } from "vitest";
import { settled } from "./fixtures.js";

describe.each([
  ["sync", (value) => value],
  ["async", async (value) => value],
])("a store that is %s owns its names, in any order of the delegates", (_kind, answer) => {
  const VALUES = { "kv:db": "whole", "kv:db#user": "ada", "kv:a:b": "ab", kv_db: "whole", "kv_db-2": "two" };
  const stores = ["kv:", "kv_"].map((prefix) => ({
    name: prefix,
    prefix,
    secret: true,
    evaluate: (name) => answer(VALUES[name]),
  }));
  const SYNTAXES = {
    ant: antPreset,
    compose: shellExpander,
    dotenv: () => shellExpander({ dialect: "dotenv" }),
    spring: springPreset,
  };

  /** The one result that all the orders give, or "fails". */
  async function resultOf(syntax, text) {
    const evaluators = [stores, stringOpsEvaluator(), filtersEvaluator()];
    const rotations = evaluators.map((_, at) => [...evaluators.slice(at), ...evaluators.slice(0, at)]);
    const results = new Set();
    for (const order of [...rotations, ...rotations.map((it) => it.toReversed())]) {
      const helper = new PropertyHelper({ delegates: [SYNTAXES[syntax](), order], onUnset: "throw" });
      results.add((await settled(helper.expandAsync(text))).expected ?? "fails");
    }
    return [...results].join(" or ");
  }

  const EVERYWHERE = [
    ["${kv:db#user} ${kv:a:b} ${kv_db-2}", "ada ab two"],
    ["${kv:db | upper}", "WHOLE"],
    ['${kv:none | default: "x:-y"}', "x:-y"],
    ...["kv:typo", "kv:db#typo", "kv:db%x", "kv:db/w/x", "kv_db-3", "kv:typo | upper", "a | default: b"].map(
      (name) => [`\${${name}}`, "fails"],
    ),
  ];
  const WITH_OPERATORS = [
    ["${kv:db:-x} ${kv:none:-x} ${kv:db#typo:-x} ${kv:-x}", "whole x x x"],
    ...["kv:db:+x", "kv:none:=x", "kv:db:0:2", "kv_db:+x"].map((name) => [`\${${name}}`, "fails"]),
  ];
  const OF_SPRING = [["${kv:db:x} ${kv:none:x:y} ${other:x}", "whole x:y x"]];

  test.each(Object.keys(SYNTAXES))("under %s", async (syntax) => {
    for (const [text, result] of [...EVERYWHERE, ...(syntax === "spring" ? OF_SPRING : WITH_OPERATORS)])
      expect.soft(await resultOf(syntax, text), text).toBe(result);
  });

  test.each(["compose", "dotenv"])("under %s, a name needs a value or a default", async (syntax) => {
    const helper = new PropertyHelper({ delegates: [SYNTAXES[syntax](), stores] });
    expect(await helper.expandAsync("${kv:db:-x} ${kv:none:-${N:-y}}")).toBe("whole y");
    await expect(helper.expandAsync("${kv:none}")).rejects.toThrow(/store has no value/);
  });
});
