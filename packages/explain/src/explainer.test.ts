import { PropertyHelper } from "@propertyhelper/core";
import { envEvaluator } from "@propertyhelper/evaluator-env";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { antPreset } from "@propertyhelper/preset-ant";
import { setAll } from "@propertyhelper/resolve";
import { SecretTracker } from "@propertyhelper/secrets";
import { expect, test } from "vitest";
import { explainer, formatExplanation, suggest } from "./index.js";

function explain(name, pairs) {
  const why = explainer();
  const helper = new PropertyHelper({
    delegates: [antPreset(), envEvaluator({ env: { A: "e" } }), stringOpsEvaluator(), why],
  });
  setAll(
    helper,
    pairs.map(([name, value], index) => ({ name, value, file: "f", line: index + 1 })),
  );
  return formatExplanation(why.explain(helper, name)).split("\n");
}

test("sources, parts and losers", () => {
  expect(
    explain("x", [
      ["x", "${y}${env.A}${none}"],
      ["y", "2"],
      ["y", "${z:-1}"],
      ["env.A", "3"],
    ]),
  ).toEqual([
    'x = "1e${none}"  from f:1',
    "  built from:",
    '    y = "1"  from f:3',
    '      lost: "2" from f:2, to f:3',
    "      built from:",
    "        z is unset",
    '        z:-1 = "1"  from the delegate "stringops"',
    '    env.A = "e"  from the delegate "env"',
    '      lost: "3" from f:4, to the delegate "env"',
    "    none is unset",
  ]);
});

test("a shared part is spelled out once", () => {
  const pairs = Array.from({ length: 40 }, (_, i) =>
    ["a", "b"].map((side) => [side + i, i ? `\${a${i - 1}}\${b${i - 1}}` : ""]),
  ).flat();
  expect(explain("a39", pairs).length).toBeLessThan(300);
});

test.each([
  ["hots", "host"],
  ["DB.HOST", "db.host"],
  ["x", undefined],
  ["user", undefined],
])("the suggestion for %s", (name, expected) =>
  expect(suggest(name, ["a", "host", "db.host"])).toBe(expected),
);

test.each([
  [() => "source", "(a function)"],
  [[1, [() => "source"]], "(a list with a function)"],
])("a function's source is not shown, as a value or as one that lost", (value, shown) => {
  const why = explainer();
  const helper = new PropertyHelper({ delegates: [antPreset(), why] });
  helper.setProperty("x", value);
  helper.setNewProperty("x", value);
  for (const secrets of [undefined, new SecretTracker(false)]) {
    const text = formatExplanation(why.explain(helper, "x"), undefined, secrets);
    expect(text.match(/".*?"/g)).toEqual([`"${shown}"`, `"${shown}"`]);
  }
});

test.each([
  ["\u001b[31m", "\\u001b[31m"],
  ["\u009b31m", "\\u009b31m"],
  ["\r\n::error::", "\\r\\n::error::"],
  ["\u007f\u0085\u2028\u202e", "\\u007f\\u0085\\u2028\\u202e"],
])("%j is escaped in a name, a value, a path, a label and a delegate's name", (raw, shown) => {
  const source = { file: `f${raw}`, line: 1, label: `l${raw}` };
  const lost = [{ value: 1, source: { delegate: `d${raw}` }, lostTo: { label: "-D" } }];
  expect(formatExplanation({ name: `k${raw}`, value: raw, source, builtFrom: [], lost }).split("\n")).toEqual(
    [
      `k${shown} = "${shown}"  from f${shown}:1 (l${shown})`,
      `  lost: "1" from the delegate "d${shown}", to -D`,
    ],
  );
});
