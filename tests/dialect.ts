import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { checkDelegate } from "@propertyhelper/testkit";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome, root, rows, settled, thrown } from "./fixtures.js";

const recorded = (name) => rows(`${name}.jsonl`, join(root, "tests/fixtures/dialects"));
/** The names of the placeholders in a text. */
export const namesIn = (helper, text) => helper.placeholders(text).map(({ name }) => name);

/** Declares the test that the delegates from `create` give the answers recorded from the tool `name`. */
export function testRecordedAnswers(name, create) {
  test("gives its tool's answers, compiled and async too", async () => {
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
  });
}

/** Declares the tests that the delegates of every dialect must pass. */
export function testDialect(create) {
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
}
