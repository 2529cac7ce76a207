import { PropertyHelper } from "@propertyhelper/core";
import { envEvaluator } from "@propertyhelper/evaluator-env";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import fc from "fast-check";
import { expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";
import { stringOpsEvaluator } from "./index.js";

const properties = { v: "a(1)+b.c", empty: "", zero: 0, win: "C:\\x\\y", face: "😀é\nz" };
const create = (options) =>
  new PropertyHelper({
    delegates: [
      antPreset(),
      nestedExpander(),
      envEvaluator({ env: { A: "e" } }),
      stringOpsEvaluator(options),
    ],
    properties,
    onUnset: "throw",
  });

test.each([
  ["${v#a(1)+}", "b.c"],
  ["${v//[a-b]/_} ${v//[!a-c]/} ${v/[/x}", "_(1)+_.c abc a(1)+b.c"],
  ["${v/\\*/x} ${v/1/<\\0\\/$1>}", "a(1)+b.c a(<1/$1>)+b.c"],
  ["${v//[c(-+1z-ab-b]/_}", "a_____._"],
  ["${win/\\\\/-} ${v/a\\/x}", "C:-x\\y a(1)+b.c"],
  ["${win##*/} ${win//\\\\/-}", "y C:-x-y"],
  ["${face#?} ${face##*é}", "é\nz \nz"],
  ["${zero:-x} ${zero:0:1} ${zero/0/1} ${env.A:-x} ${env.B:-x}", "0 0 1 e x"],
  ["${v:-${unset}} ${v:=${a${b}}} ${none:-${v:-${unset}}}", "a(1)+b.c a(1)+b.c a(1)+b.c"],
])("%s", (text, expected) => expect(create().expand(text)).toBe(expected));

test.each(["${none:-${unset}}", "${v:+${unset}}", "${${unset}:-x}", "${v/a/${unset}}"])(
  "%s uses its unset reference",
  (text) => {
    expect(thrown(() => create().expand(text))).toMatchObject({ code: "UNSET", property: "unset" });
  },
);

test("a substring past the end is unset, and a required property names itself", () => {
  expect(create().getProperty("v:99:1")).toBeUndefined();
  expect(thrown(() => create().expand("${none:?set it}"))).toMatchObject({
    code: "REQUIRED",
    property: "none",
    reason: "set it",
  });
});

test("emptyIsUnset gives the shell's meaning", () => {
  expect(
    create({ emptyIsUnset: true }).expand("${empty:-a}|${empty:+b}|${none:+b}|${empty:=c}|${empty}"),
  ).toBe("a|||c|c");
  expect(thrown(() => create({ emptyIsUnset: true }).expand("${empty:?}")).code).toBe("REQUIRED");
});

test("globs agree with a regular expression that tries every split", () => {
  const word = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  const law = fc.property(word("a", "b", "😀"), word("a", "b", "*", "?", "😀"), (value, glob) => {
    const source = glob.replaceAll("?", ".").replaceAll("*", ".*");
    const cuts = Array.from({ length: [...value].length + 1 }, (_, at) => [
      [...value].slice(0, at).join(""),
      [...value].slice(at).join(""),
    ]);
    const [heads, tails] = [0, 1].map((side) =>
      cuts.filter((cut) => new RegExp(`^${source}$`, "u").test(cut[side])),
    );
    const helper = new PropertyHelper({ delegates: stringOpsEvaluator(), properties: { value } });
    expect(["#", "##", "%", "%%"].map((operator) => helper.getProperty(`value${operator}${glob}`))).toEqual(
      [heads[0]?.[1], heads.at(-1)?.[1], tails.at(-1)?.[0], tails[0]?.[0]].map((rest) => rest ?? value),
    );
    expect(helper.getProperty(`value//${glob}/_`)).toBe(value.replace(new RegExp(source, "gu"), "_"));
  });
  fc.assert(law, { seed: 1, numRuns: 3000 });
});

test("a function's source is no text to work on", () => {
  expect(thrown(() => create().expand("${list:0:9}", { values: { list: [() => "source"] } })).code).toBe(
    "TYPE",
  );
});
