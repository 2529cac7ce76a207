import { PropertyHelper } from "@propertyhelper/core";
import { expect, test } from "vitest";
import { outcome } from "../../../tests/fixtures.js";
import { antConditions, conditionsEvaluator, javaPattern } from "./index.js";

const evaluate = (name, options, properties) =>
  outcome(() =>
    new PropertyHelper({ delegates: conditionsEvaluator(options), properties }).getProperty(name),
  );

test.each([
  [
    "matches takes Java's classes, and may ignore case",
    "matches(string=AB1,pattern=^[a-z]+\\p{Digit}$,casesensitive=no)",
    true,
  ],
  ["a class of Java's works inside brackets", "matches(string=a1,pattern=^[\\p{Alpha}_]+$)", false],
  [
    "a pattern that would backtrack for ever ends",
    `matches(string=${"a".repeat(5000)}!,pattern=^(a+)+$)`,
    false,
  ],
  ["blank arguments are equal", "equals(arg1= ,arg2= )", true],
  ["! negates a condition", "!os(family=tandem)", true],
  ["| binds more loosely than ^ and &", "true | true ^ true & false", true],
  ["an operator with no operand is no condition", "true &", undefined],
  ["a member of Object is no condition", "constructor(a=b)", undefined],
])("%s", (_title, name, expected) => expect(evaluate(name)).toEqual({ expected }));

test.each([
  "equals(arg1=a)",
  "equals(arg1=,arg2=a)",
  "isset(name=a)",
  "os(family=amiga)",
  "matches(string=aa,pattern=(a)\\1)",
])("%s is an error", (name) => {
  expect(evaluate(name)).toEqual({ error: "SYNTAX" });
});

test("options, and the system that the properties describe", () => {
  expect(evaluate("matches(string=aa,pattern=(a)\\1)", { backtracking: true })).toEqual({ expected: true });
  expect(evaluate("!even(N=3)", { conditions: { even: ({ n }) => n % 2 === 0 } })).toEqual({
    expected: true,
  });
  expect(
    evaluate("os(family=winnt,arch=AMD64)", {}, { "os.name": "Windows 11", "os.arch": "amd64" }),
  ).toEqual({ expected: true });
});

// The answers are those of OpenJDK 17.
test.each([
  ["b", "^[a-z&&[^aeiou]]$", "", true],
  ["e", "^[a-z&&[^aeiou]]$", "", false],
  ["b", "^[a[b]]$", "", true],
  ["abc\n", "^abc$", "", true],
  ["É", "é", "i", false],
  ["a\rb", "a.b", "", true],
  ["\v", "\\s", "", true],
  [":", "[[:alpha:]]", "", true],
  ["a.", "\\Qa.\\E", "", true],
  ["aB", "a(?i)b", "", true],
])("%j and %s mean what they mean in Java", (string, pattern, flags, expected) => {
  expect(antConditions().matches({ string, pattern, casesensitive: String(!flags) })).toBe(expected);
  expect(javaPattern(pattern, flags).test(string)).toBe(expected);
});

test.each(["a*+", "(?>a)", "(?x)a", "\\G", "\\p{IsLatin}", "(?:(a)|b)*", "(a)?\\1"])(
  "%s is refused",
  (pattern) => {
    expect(javaPattern(pattern)).toBeUndefined();
  },
);

test.each([
  ["a😀b", "x*", "-", "-a-😀-b-"],
  ["ab\n", "b$", "x", "ax\n"],
  ["a.b.c", "(\\w)\\.", "\\1\\1", "aabbc"],
  ["é a", "\\ba", "b", "é b"],
])("in %j, each %s is replaced by %s", (text, pattern, substitution, expected) => {
  expect(javaPattern(pattern).replace(text, substitution, true)).toBe(expected);
});

test("without a context, a pattern that could backtrack for long is an error", () => {
  expect(outcome(() => javaPattern("^(?=a)(a+)+$").test(`${"a".repeat(50)}!`))).toEqual({ error: "LIMIT" });
});
