import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { loadEnv, loadEnvSync } from "@propertyhelper/dotenv";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { resolveAll, setAll } from "@propertyhelper/resolve";
import { checkDelegate } from "@propertyhelper/testkit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder, outcome, root, rows, thrown } from "../../../tests/fixtures.js";

const recorded = (name) => rows(`${name}.jsonl`, join(root, "tests/fixtures/dialects"));
const settled = (promise) =>
  promise.then(
    (expected) => ({ expected }),
    ({ code }) => ({ error: code }),
  );
const namesIn = (helper, text) => helper.placeholders(text).map(({ name }) => name);

function envsubst({ shellFormat } = {}) {
  const all = new PropertyHelper({ delegates: shellExpander({ dialect: "envsubst" }) });
  return shellExpander({
    dialect: "envsubst",
    only: shellFormat === undefined ? undefined : namesIn(all, shellFormat),
  });
}

const DIALECTS = { compose: () => shellExpander(), envsubst, spring: springPreset };

test.each(Object.entries(DIALECTS))(
  "%s gives its tool's answers, compiled and async too",
  async (name, create) => {
    for (const { input, properties, options, ...answer } of recorded(name)) {
      const helper = new PropertyHelper({ delegates: create(options), properties });
      const bare = new PropertyHelper({ delegates: create(options) });
      const results = options?.variables
        ? [
            {
              expected: namesIn(helper, input)
                .map((it) => `${it}\n`)
                .join(""),
            },
          ]
        : [
            outcome(() => helper.expand(input)),
            outcome(() => bare.compile(input).render(properties)),
            await settled(helper.expandAsync(input)),
          ];
      for (const result of results) expect.soft(result, JSON.stringify([input, properties])).toEqual(answer);
    }
  },
);

test("dotenv gives the tools' answers", async () => {
  const file = join(folder(), "sample");
  for (const { input, env, expected } of recorded("dotenv")) {
    writeFileSync(file, input);
    for (const load of [loadEnv, loadEnvSync]) {
      const { values } = await load({ files: [file], env: { ...env }, onWarning() {} });
      expect.soft(values, JSON.stringify([input, env])).toEqual(expected);
    }
  }
});

describe.each([...Object.entries(DIALECTS), ["dotenv", () => shellExpander({ dialect: "dotenv" })]])(
  "%s",
  (_name, create) => {
    const pieces = ["$", "${", "${a", "${b", "}", "{", ":", "-", "+", "?", "\\", "a", "b", "\n", "😀", "[0]"];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14, size: "max" });

    test("keeps the contract", () => checkDelegate(create(), { texts: ["${a}"] }));

    test("any text gives a result or one of its errors, and a template gives the same", () => {
      const law = fc.property(texts, texts, (text, a) => {
        const helper = new PropertyHelper({ delegates: create(), properties: { a } });
        const result = outcome(() => helper.expand(text));
        expect([undefined, "SYNTAX", "REQUIRED", "UNSET", "CIRCULAR"]).toContain(result.error);
        expect(outcome(() => helper.compile(text).expand())).toEqual(result);
        for (const { start } of outcome(() => helper.placeholders(text)).expected ?? [])
          expect(text[start]).toBe("$");
      });
      fc.assert(law, { seed: 1, numRuns: 5000 });
    });

    test("works beside another syntax, and keeps to the limits", () => {
      const delegates = [
        delimitedExpander({ open: "{{", close: "}}" }),
        delimitedExpander({ open: "${{", close: "}}" }),
        create(),
      ];
      const helper = new PropertyHelper({ delegates, properties: { a: "123" }, limits: { characters: 11 } });
      expect(helper.expand("${a} {{a}} ${{ a }}")).toBe("123 123 123");
      expect(thrown(() => helper.expand("${a}".repeat(4))).code).toBe("LIMIT");
    });
  },
);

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

test("under Spring, a value that resolve has expanded is not expanded again", () => {
  const entries = {
    escaped: "\\${host}",
    user: "${escaped}",
    item: "${hosts[0]}",
    "hosts.0": "${host}",
    host: "h",
  };
  const helper = new PropertyHelper({ delegates: springPreset() });
  expect(Object.fromEntries(resolveAll(helper, entries))).toMatchObject({ user: "${host}", item: "h" });
  setAll(
    helper,
    Object.entries(entries).map(([name, value]) => ({ name, value })),
  );
  expect([helper, helper.createChild()].map((it) => it.expand("${user}"))).toEqual(["${host}", "${host}"]);
});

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
