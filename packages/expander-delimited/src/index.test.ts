import { PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { expect, test } from "vitest";
import { delimitedExpander } from "./index.js";

const properties = { a: "1", b: "a", "x.1": "deep", "a b": "spaced", padded: " a ", " a ": "kept" };
const strict = (...syntaxes) =>
  new PropertyHelper({
    delegates: [antPreset(), nestedExpander(), stringOpsEvaluator(), syntaxes.map(delimitedExpander)],
    properties,
    onUnset: "throw",
  });
const braces = { open: "{{", close: "}}" };
const all = strict(braces, { open: "$(", close: ")" }, { open: "@", close: "@" }, { open: "%", close: "%" });

test.each([
  ["{{a}} {{ a }} $(a) @a@ %a% ${a}", "1 1 1 1 1 1"],
  ["@a@@a@%a%%a%", "1111"],
  ["a@b.org and c@d.org, @a@", "a@b.org and c@d.org, 1"],
  ["a@b.org,c@d.org:@a@", "a@b.org,c@d.org:1"],
  ["50% of 80%, %a%; 5%-8%", "50% of 80%, 1; 5%-8%"],
  ["me@${a}.org and you@${a}.org", "me@1.org and you@1.org"],
  ['$(ls -l) {{"k": {{a}}}} {{}}', '$(ls -l) {{"k": 1}} {{}}'],
  ["{{ open {{a}} {{{a}}} {{a", "{{ open 1 {1} {{a"],
  ["{{x.${a}}} ${x.{{a}}} @x.$(a)@ $(x.@a@) %x.@{{b}}@% {{{{b}}}}", "deep deep deep deep deep 1"],
  ["{{none:-two words}} {{ a:-{{none}} }}", "two words 1"],
  ["{{{{padded}}}}", "kept"],
  ["$$(a)", "$(a)"],
])("%s", (text, expected) => expect(all.expand(text)).toBe(expected));

test("prose with many delimiters of two syntaxes is not taken for nesting", () => {
  const text = "write to a@b.org for 50% off ".repeat(1000);
  expect(all.expand(text)).toBe(text);
});

test.each([
  [{ escape: "\\" }, "\\{{a}} \\{{{a}} \\x {{a}}", "{{a}} {{{a}} \\x 1"],
  [{ nested: false }, "{{x.{{a}}}}", "{{x.1}}"],
  [{ trim: false }, "{{ a }}{{a}}", "{{ a }}1"],
  [{ pattern: /[a ]+b/g }, "{{a b}} {{a b}} {{a}}", "spaced spaced {{a}}"],
  [{ open: "@", close: "@", escape: "@" }, "@@a@@ @a@", "@a@ 1"],
])("with %j", (options, text, expected) =>
  expect(strict({ ...braces, ...options }).expand(text)).toBe(expected),
);

test("an unset reference is reported once", () => {
  const unset = [];
  all.expand("a@${one} b@c {{x.{{two}}}}", { onUnset: (name) => unset.push(name) });
  expect(unset).toEqual(["one", "two", "x.2"]);
});

test.each([undefined, { open: "{" }, { open: "", close: "}" }, { ...braces, pattern: "(" }])(
  "the options %j are refused",
  (options) => {
    expect(() => delimitedExpander(options)).toThrow(/The option/);
  },
);

test.each([
  [{ open: ":" }, "/users/:a/:b.json :1 id::a http://x", "/users/1/a.json :1 id::a http://x"],
  [{ open: ":", close: "", pattern: /[a-z]+(\.\d)?/ }, ":x.1 :a.", "deep 1."],
  [{ open: "#", escape: "#" }, "##a ###a #a", "#a #1 1"],
  [{ open: ":", escape: "\\" }, "\\:a :a", ":a 1"],
])("with no closer, %j", (options, text, expected) => expect(strict(options).expand(text)).toBe(expected));

test("the longer opener wins in either order", () => {
  const both = [antPreset(), nestedExpander(), delimitedExpander({ open: "${{", close: "}}" })];
  for (const delegates of [both, both.toReversed()]) {
    expect(new PropertyHelper({ delegates, properties }).expand("${{ a }} ${b} $${{ a }}")).toBe(
      "1 a ${{ a }}",
    );
  }
});
