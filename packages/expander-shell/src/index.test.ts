import { PropertyHelper } from "@propertyhelper/core";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { shellExpander } from "@propertyhelper/expander-shell";
import { describe, expect, test } from "vitest";
import { namesIn, testDialect, testRecordedAnswers } from "../../../tests/dialect.js";
import { thrown } from "../../../tests/fixtures.js";

function envsubst({ shellFormat } = {}) {
  const all = new PropertyHelper({ delegates: shellExpander({ dialect: "envsubst" }) });
  return shellExpander({
    dialect: "envsubst",
    only: shellFormat === undefined ? undefined : namesIn(all, shellFormat),
  });
}

describe.each([
  ["compose", () => shellExpander()],
  ["envsubst", envsubst],
])("%s", (name, create) => {
  testRecordedAnswers(name, create);
  testDialect(create);
});

describe("dotenv", () => testDialect(() => shellExpander({ dialect: "dotenv" })));

test("Compose's placeholders have their operands inside, and an evaluator may answer a form that it refuses", async () => {
  const vault = { name: "vault", prefix: "vault:", evaluate: async (name) => name.toUpperCase() };
  const helper = new PropertyHelper({ delegates: [shellExpander(), vault] });
  expect(helper.placeholders("${A:-${B}}")).toEqual([
    { name: "A", start: 0, end: 10, inner: [{ name: "B", start: 5, end: 9, inner: [] }] },
  ]);
  expect(await helper.expandAsync("${A:-${vault:db}}")).toBe("VAULT:DB");
  expect(thrown(() => helper.expand("${A:-x${B:?no}}"))).toMatchObject({ code: "REQUIRED", offset: 6 });
  expect(thrown(() => helper.expand("${other:db}")).code).toBe("SYNTAX");
});

test("with only, Compose leaves other names as written", () => {
  const helper = new PropertyHelper({
    delegates: shellExpander({ only: ["A"] }),
    properties: { A: 1, B: 2 },
  });
  expect(helper.expand("$A $B ${B:-x} ${A:+y} ${1}")).toBe("1 $B ${B:-x} y ${1}");
});

test.each(["compose", "dotenv"])(
  "under %s, a filtered name may be unset, but needs the filters",
  (dialect) => {
    const helper = new PropertyHelper({ delegates: shellExpander({ dialect }), properties: { A: "a" } });
    expect(() => helper.expand("${A | upper}")).toThrow(/add the delegate "filters" with --use/);
    helper.add(filtersEvaluator());
    expect(helper.expand('${A|upper} [${N | upper}] ${N | default: "$5"} ${N:-ls | wc}')).toBe(
      "A [] $5 ls | wc",
    );
    expect(() => helper.expand("${A:-b | upper}")).toThrow(/cannot follow a default/);
  },
);
