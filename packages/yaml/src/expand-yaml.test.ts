import { PropertyHelper, verbatim } from "@propertyhelper/core";
import { defaultExpander } from "@propertyhelper/expander-default";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { shellExpander } from "@propertyhelper/expander-shell";
import { springPreset } from "@propertyhelper/preset-spring";
import { describe, expect, test } from "vitest";
import { expandYaml, expandYamlAsync } from "./index.js";

const compose = new PropertyHelper({ delegates: shellExpander() });
const fill = (template, values = {}, helper = compose) => expandYaml(helper, template, { values });

function failure(action) {
  try {
    return action();
  } catch ({ code, line, column }) {
    return `${code} ${line}:${column}`;
  }
}

describe("a plain scalar", () => {
  test.each([
    "3",
    "-3",
    "0",
    "2.5",
    "true",
    "false",
    "1.2.3",
    "8080:80",
    "a#b",
    "http://h:1/?a=b",
    "-v",
    "it's",
    "é😀",
    "a, [b]",
  ])("stays plain for %s", (A) => expect(fill("a:   ${A}  # note\n", { A })).toBe(`a:   ${A}  # note\n`));

  const retyped =
    "1.10 1.0 .5 -0 +1 012 0o14 0x1F 0X1f 0b1 1_000 1e3 22:22 .inf .NaN 9007199254740993 2001-01-01";
  const words = "no Yes ON y N True null NULL ~ = <<";
  const syntax = [
    "",
    " a",
    "a ",
    "a: b",
    "a:",
    "a #b",
    "#a",
    "- a",
    "-",
    "? a",
    "*a",
    "&a",
    "!a",
    "[a]",
    "{a}",
    "|",
    ">",
    "@a",
    "%a",
    "`a",
    "'a'",
    '"a"',
    "---",
    "a\nb",
    "a\tb",
  ];
  test.each([...retyped.split(" "), ...words.split(" "), ...syntax])("is quoted for %j", (A) =>
    expect(fill("a: ${A} # note\n", { A })).toBe(`a: ${JSON.stringify(A)} # note\n`),
  );

  test("is judged as a whole", () => {
    expect(fill("- ${A}.${B}\n- v${A}.${B}\n- shop:${C}", { A: "1", B: "10", C: "" })).toBe(
      '- "1.10"\n- v1.10\n- "shop:"',
    );
  });
});

test.each([
  ["single quotes", "a: 'x ${A}'", "it's", "a: 'x it''s'"],
  ["a line end in single quotes", "a: 'x ${A}'", "1\n2", 'a: "x 1\\n2"'],
  ["escapes in double quotes", 'a: "\\u20ac\\t${A}"', '"', 'a: "\\u20ac\\t\\""'],
  ["a number in quotes", 'a: "${A}"', "3", 'a: "3"'],
  ["what no file may hold", "a: ${A}", "\x7f\x85\u2028\ufeff", 'a: "\\u007f\\u0085\\u2028\\ufeff"'],
  ["a flow list", "a: [${A}, x${A}, '${A}']", "1,2", `a: ["1,2", "x1,2", '1,2']`],
  ["a flow map", "a: {${A}: ${A}}", "b", "a: {b: b}"],
  ["a key", "${A}: 1", "a: b", '"a: b": 1'],
  ["an anchor and a tag", "a: &x !!str ${A}\nb: *x", "#", 'a: &x !!str "#"\nb: *x'],
  ["documents", "%YAML 1.1\n---\n${A}\n...\n---\n- ${A}\n", "no", '%YAML 1.1\n---\n"no"\n...\n---\n- "no"\n'],
  ["comments", "# ${B:?}\na: [${A}] # ${", "1", "# ${B:?}\na: [1] # ${"],
  ["an escape", "a: $$HOME $A", "1", "a: $HOME 1"],
  ["YAML's signs in a default", "a: ${B:-x: [y]}", "", 'a: "x: [y]"'],
  ["YAML's escapes in a default", 'a: "${B:-\\"\\t}"', "", 'a: "\\"\\t"'],
  ["a literal block", "a: | # c\n    x ${A}\nb: 1", "1\n\n 2", "a: | # c\n    x 1\n\n     2\nb: 1"],
  ["a last line end in a block", "a: |\n  ${A}\nb: 1", "1\n", "a: |+\n  1\n\nb: 1"],
  ["the same above a blank line", "a: | # c\n  ${A}\n\nb: 1", "1\n", 'a: "1\\n\\n" # c\n\nb: 1'],
  ["a block that starts with a space", "a: |-\n  ${A}\nb: 1", " 1", 'a: " 1"\nb: 1'],
  ["a block with an indent", "a: |2\n   x\n  ${A}\n", "1\n2", "a: |2\n   x\n  1\n  2\n"],
  ["a folded block", "a: >\n  run $$1 ${A}\n  --fast\n", "1\n2", "a: >\n  run $1 1\n\n  2\n  --fast\n"],
  ["a plain scalar of two lines", "a: run\n  ${A} now\n", "it", "a: run\n  it now\n"],
  ["a quoted scalar of two lines", 'a: "run \\\n  ${A}\n  now"\n', "it", 'a: "run \\\n  it\n  now"\n'],
  ["Windows line ends", "a: |\r\n  ${A}\r\nb: ${A}\r\n", "1\n2", 'a: |\r\n  1\r\n  2\r\nb: "1\\n2"\r\n'],
  ["lone carriage returns", "a: |\r  ${A}\rb: 1\r", "1\n2", "a: |\r  1\r  2\rb: 1\r"],
  ["a byte-order mark", "\ufeffa: ${A}", "1", "\ufeffa: 1"],
  ["no document", "# ${A}\n", "1", "# ${A}\n"],
  ["a value that looks like a placeholder", "a: ${A}", "${B}", "a: ${B}"],
])("%s", (_name, template, A, result) => expect(fill(template, { A })).toBe(result));

test.each([
  [
    "Ant's syntax",
    defaultExpander(),
    "a: [${a}, ${unset}]\nb: ${unset}",
    'a: ["no", "${unset}"]\nb: ${unset}',
  ],
  ["Spring's syntax", springPreset(), "a: ${unset:${a}}", 'a: "no"'],
  ["envsubst's syntax", shellExpander({ dialect: "envsubst" }), "a: $a", 'a: "no"'],
  ["double braces", delimitedExpander({ open: "{{", close: "}}" }), "{{ a }}: {{ a }}", '"no": "no"'],
  ["percent signs", delimitedExpander({ open: "%", close: "%" }), "%a%: %a%t", '"no": not'],
  ["at signs", delimitedExpander({ open: "@", close: "@" }), "a: @a@t", "a: not"],
])("values are quoted as needed under %s", (_title, delegates, template, result) => {
  expect(fill(template, { a: "no" }, new PropertyHelper({ delegates }))).toBe(result);
});

test("a lone placeholder for a list or a map becomes that, with its types", () => {
  const A = {
    list: [1, "1", 1e21, null, true, "a b"],
    "a: b": new Map([["no", new Set()]]),
    url: new URL("a:b"),
    none: undefined,
  };
  const written = '{list: [1, "1", 1.0e+21, null, true, a b], "a: b": {"no": []}, url: a:b}';
  expect(fill('a: ${A}\nb: ["${A}"]\nc: |- # c\n  ${A}\n', { A })).toBe(
    `a: ${written}\nb: [${written}]\nc: ${written} # c\n`,
  );
});

test.each(
  [
    ["a: [1,\nb: 2", "SYNTAX 2:1"],
    ["a:\n\t- 1", "SYNTAX 2:1"],
    ["a: 1\n---\nb: *x", "SYNTAX 3:4"],
    ["a: 1\nb: 2\n'a': 3", "SYNTAX 3:1"],
    ["a: &${A} 1", "SYNTAX 1:4"],
    ['a: 1\nb: "\\t$$\n  ${A} ${"', "SYNTAX 3:8"],
    ["a: >\n  x\n  y ${B:?}\n", "REQUIRED 3:5"],
    ["a: 'it''s ${B:?}'", "REQUIRED 1:11"],
    ["a: 1\n${A}: 2", "STRUCTURE 2:1"],
    ["x: &k ${A}\na: 1\n*k : 2", "STRUCTURE 3:1"],
    ["${LONG}: 1", "STRUCTURE 1:1"],
    ["a:\n  ${LIST}: 1", "TYPE 2:3"],
    ["a: ${CYCLE}", "LIMIT 1:4"],
    ["[".repeat(100_000), "LIMIT 1:259"],
  ].map(([template, place]) => [place, template]),
)("an error points into the template: %s", (place, template) => {
  const CYCLE = [];
  CYCLE.push(CYCLE);
  expect(failure(() => fill(template, { A: "a", LONG: "k".repeat(1025), LIST: [], CYCLE }))).toBe(place);
});

test("keys that only look alike are no twins", () => {
  const template = "x: &x {}\n<<: *x\n<<: *x\n1: a\n'1': b\n";
  expect(fill(template)).toBe(template);
});

test("the limit counts the whole result", () => {
  const helper = new PropertyHelper({ delegates: shellExpander(), limits: { characters: 20 } });
  expect(failure(() => fill("- $A\n- $A\n", { A: "x".repeat(12) }, helper))).toBe("LIMIT 2:3");
});

test("onMissing and onError hear of places in the template, once each, in an async call too", async () => {
  const slow = { name: "slow", prefix: "S", evaluate: async (name) => `${name} #` };
  const helper = new PropertyHelper({ delegates: [shellExpander(), slow] });
  const template = 'a: $S1\nb: "\\t$U $S2"\nc: ${R:?}\n';
  const heard = [];
  const hear = ({ offset, reference }) => heard.push([offset, reference]);
  expect(await expandYamlAsync(helper, template, { onMissing: hear, onError: hear })).toBe(
    'a: "S1 #"\nb: "\\t S2 #"\nc: ${R:?}\n',
  );
  expect(heard).toEqual(["$U", "${R:?}"].map((it) => [template.indexOf(it), it]));
  expect(failure(() => expandYaml(helper, template))).toBe("ASYNC 1:4");
});

test("the lookups of an async call run side by side", async () => {
  let [running, most] = [0, 0];
  async function evaluate(name) {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve));
    running--;
    return name;
  }
  const helper = new PropertyHelper({ delegates: [shellExpander(), { name: "slow", evaluate }] });
  expect(await expandYamlAsync(helper, "[$a, $b, $c]")).toBe("[a, b, c]");
  expect(most).toBe(3);
});

test("a helper's escape does not apply, and a verbatim text is a value like any other", () => {
  const helper = new PropertyHelper({ delegates: shellExpander(), escape: encodeURIComponent });
  expect(fill("- x $A\n- $B", { A: "a b", B: verbatim("a: b") }, helper)).toBe('- x a b\n- "a: b"');
});

test("a wrong call says what to pass", () => {
  expect(() => expandYaml("a: 1")).toThrow(/expandYaml\(helper, text\)/);
});

test.each([() => "source", [() => "source"], { a: () => "source" }])(
  "a function's source is no value: %o",
  (A) => {
    expect(() =>
      expandYaml(new PropertyHelper({ delegates: shellExpander(), properties: { A } }), "a: $A"),
    ).toThrow(/function/);
  },
);
