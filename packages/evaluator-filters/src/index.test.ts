import { PropertyHelper } from "@propertyhelper/core";
import { conditionsEvaluator } from "@propertyhelper/evaluator-conditions";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { resolveAll } from "@propertyhelper/resolve";
import { checkDelegate } from "@propertyhelper/testkit";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";
import { filtersEvaluator } from "./index.js";

const filters = {
  pad: (value, width, fill) => String(value).padStart(width, fill),
  args: (_value, ...args) => JSON.stringify(args),
};
const properties = { n: " Ada ", empty: "", zero: 0, width: 3, list: [1, "b"], trap: "x | upper" };
const create = (...more) =>
  new PropertyHelper({ delegates: [antPreset(), filtersEvaluator({ filters }), more], properties });

test("it keeps the contract", () => {
  checkDelegate(filtersEvaluator(), { names: ["a | upper", "b | default: a"], properties: { a: "x" } });
});

test.each([
  ["${n | trim | upper} ${n|lower|trim} ${ n | trim }", "ADA ada Ada"],
  ['${none | default: "p@ss/w#rd é+" | urlencode}', "p%40ss%2Fw%23rd%20%C3%A9%2B"],
  ['${none | default: "é😀" | base64}', "w6nwn5iA"],
  ["${n | json} ${list | json} ${zero | json} ${list | upper}", '" Ada " [1,"b"] 0 1,B'],
  ['[${empty | default: "x"}] ${zero | default: 1} ${none | default: false}', "[] 0 false"],
  ["${none | default: other | default: width}", "3"],
  [
    "${none | default: 1.10} ${none | default: 12345678901234567890} ${none | default: 1.5 | json}",
    "1.10 12345678901234567890 1.5",
  ],
  ['${none | upper | default: "a|b, \\"c\\"\\u007d"}', 'a|b, "c"}'],
  ['${zero | pad: width, "-"} ${zero | args: -1.5e1,true, "1" ,n}', '--0 [-15,true,"1"," Ada "]'],
  ["${none | upper} ${none | default: other}", "${none | upper} ${none | default: other}"],
])("%s", (text, expected) => {
  expect(create().expand(text)).toBe(expected);
  expect(create().compile(text).render({})).toBe(expected);
});

test("base64 takes a text of any length", () => {
  const long = "é".repeat(300_000);
  expect(create().expand("${long | base64}", { values: { long } })).toBe(
    Buffer.from(long).toString("base64"),
  );
});

test.each([
  ["${n | uper}", "SYNTAX", '"uper" is unknown; use one of default, upper'],
  ["${none | constructor}", "SYNTAX", '"constructor" is unknown'],
  ["${n | upper |}", "SYNTAX", "Write a filter as in"],
  ["${n | }", "SYNTAX", "Write a filter as in"],
  ["${none | default: null}", "SYNTAX", "takes no null"],
  ["${n | default: 'x'}", "SYNTAX", "double quotes"],
  ["${n | default: two words}", "SYNTAX", "double quotes"],
  ['${n | default("x")}', "SYNTAX", "Write a filter as in"],
  ['${n | default: "C:\\x"}', "SYNTAX", "backslash"],
  ["${n | default}", "SYNTAX", "takes one argument"],
  ["${n | upper: 1}", "SYNTAX", "takes no argument"],
  ["${n:-x | upper}", "SYNTAX", "cannot follow a default"],
  ["${n | pad: wide}", "UNSET", "argument wide"],
  ["${user | upper}", "TYPE", '"upper" failed. It needs text'],
  [`\${n${" | json".repeat(40)}}`, "LIMIT", "characters limit"],
])("%s is an error that has its place", (text, code, words) => {
  const limits = { characters: 10_000 };
  const helper = new PropertyHelper({ delegates: create().delegates, properties, limits });
  const error = thrown(() => helper.expand(`\n ${text}`, { values: { user: { name: "a" } } }));
  expect(error).toMatchObject({ code, line: 2, column: 2, reason: expect.stringContaining(words) });
});

test("a filter of one's own may replace a built-in one, and must be a function that answers at once", () => {
  const helper = create(filtersEvaluator({ filters: { default: (a, b) => a || b, later: async () => "" } }));
  expect(helper.expand("${empty | default: 1} ${none | default: 2}")).toBe("1 2");
  expect(thrown(() => helper.expand("${n | later}")).reason).toContain("gave a promise");
  expect(thrown(() => filtersEvaluator({ filters: { a: "upper" } })).code).toBe("USAGE");
});

test("it tells the names behind the filters", () => {
  const { namesIn } = filtersEvaluator({ filters });
  expect(namesIn(' vault:db | default: b | pad: 3, "c"')).toEqual(["vault:db", "b"]);
  for (const name of ["a", "a | uper", "a:-b | upper", "true | false"]) expect(namesIn(name)).toBeUndefined();
});

test("a value is never read as a filter", () => {
  const text = "${trap} ${trap | trim} ${none | default: trap} ${none:-${trap}}";
  expect(create(nestedExpander(), stringOpsEvaluator()).expand(text)).toBe(
    Array(4).fill("x | upper").join(" "),
  );
});

test("no other evaluator gets a pipeline whose name is unset", () => {
  const text = '${none | pad: 1, ":-x"}';
  expect(create(stringOpsEvaluator()).expand(text)).toBe(text);
});

test("the result is escaped once, and keeps its type", () => {
  expect(create().expand("${n | trim}", { escape: (text) => `<${text}>` })).toBe("<Ada>");
  expect(create().expandValue("${none | default: list}")).toEqual([1, "b"]);
});

test("the filters see a call's values, and the other keys of a file", () => {
  const { render } = create().compile("${user.name | upper}");
  expect([{ user: { name: "a" } }, { user: { name: "b" } }].map(render)).toEqual(["A", "B"]);
  const entries = { a: "${b | upper}", b: "${c}y", c: '${c | default: "x"}' };
  expect(Object.fromEntries(resolveAll(create(), entries))).toEqual({ a: "XY", b: "xy", c: "x" });
});

test("under Spring, a filter gets what the placeholder alone would give", () => {
  const helper = new PropertyHelper({
    delegates: [springPreset(), filtersEvaluator()],
    properties: { a: "${b}y", b: "x", "hosts.0": "h", broken: "${none}" },
  });
  expect(helper.expand("${a | upper} ${hosts[0] | upper} ${b:z | upper} ${none:z | upper}")).toBe("XY H X Z");
  expect(helper.expand("${none:ls | wc} ${none:a|b}")).toBe("ls | wc a|b");
  expect(thrown(() => helper.expand('${broken | default: "x"}')).code).toBe("UNSET");
});

test.each(["compose", "dotenv"])(
  "under %s, a filter after :- is refused, and another bar is text",
  (dialect) => {
    const helper = create(shellExpander({ dialect }), {
      name: "kv",
      prefix: "kv:",
      secret: true,
      evaluate() {},
    });
    for (const text of ["${n:-dev | urlencode}", "${none:-dev | upper}", "${kv:db:-dev | urlencode}"])
      expect(thrown(() => helper.expand(text)).reason, text).toContain("cannot follow a default");
    expect(helper.expand("${none:-ls | wc} ${none:-${trap}}")).toBe("ls | wc x | upper");
  },
);

const SYNTAXES = [
  ["Ant's syntax", antPreset, "${", "}"],
  ["Spring's syntax", springPreset, "${", "}"],
  ["Compose's syntax", shellExpander, "${", "}"],
  ["the syntax of .env", () => shellExpander({ dialect: "dotenv" }), "${", "}"],
  ["double braces", () => delimitedExpander({ open: "{{", close: "}}" }), "{{ ", " }}"],
  ["other delimiters", () => delimitedExpander({ open: "<%", close: "%>" }), "<%", "%>"],
  ["equal delimiters", () => delimitedExpander({ open: "@", close: "@", pattern: /\w[^@]*/ }), "@", "@"],
];

describe.each(SYNTAXES)("under %s", (_what, syntax, open, close) => {
  describe.each(["first", "last"])("with the filters %s", (place) => {
    function setUp() {
      const asked = [];
      const store = {
        name: "vault",
        prefix: "vault:",
        secret: true,
        async evaluate(name) {
          asked.push(name);
          return name === "vault:db" ? "p@ss/w#rd" : undefined;
        },
      };
      const others = [syntax(), stringOpsEvaluator(), store];
      const delegates = [others].toSpliced(place === "first" ? 0 : 1, 0, filtersEvaluator({ filters }));
      const helper = new PropertyHelper({ delegates, properties });
      return { asked, fill: (body, options) => helper.expandAsync(open + body + close, options) };
    }

    test.each([
      ["n | trim | upper", "ADA"],
      ['none | default: "a|b" | upper', "A|B"],
      ["none | default: trap", "x | upper"],
      ['none | default: "\\u007ba\\u007d"', "{a}"],
      ['none | default: "x:-y" | pad: 5, "/"', "/x:-y"],
      ["vault:none | default: vault:db | json", '"p@ss/w#rd"'],
      ["vault:db | urlencode", "p%40ss%2Fw%23rd"],
    ])("%s", async (body, expected) => expect(await setUp().fill(body)).toBe(expected));

    test("an unknown filter is an error behind a store's name too", async () => {
      await expect(setUp().fill("vault:db | urlencod")).rejects.toMatchObject({ code: "SYNTAX" });
    });

    test.each(["none | upper", "none | pad: 5", "none | default: other"])("%s stays unset", async (body) => {
      await expect(setUp().fill(body, { onUnset: "throw" })).rejects.toMatchObject({ code: "UNSET" });
    });

    test("an unknown filter with an argument is an error", async () => {
      await expect(setUp().fill('none | defualt: "x"')).rejects.toMatchObject({ code: "SYNTAX" });
    });

    test.each(["n | ", "none | default: null"])("%s is an error", async (body) => {
      await expect(setUp().fill(body)).rejects.toMatchObject({ code: "SYNTAX" });
    });

    test("a store is asked only for its own name", async () => {
      const { asked, fill } = setUp();
      await fill("vault:db | upper");
      expect(asked).toEqual(["vault:db"]);
    });

    test("a default that is not needed is not fetched", async () => {
      const { asked, fill } = setUp();
      expect(await fill("width | default: vault:db")).toBe("3");
      expect(asked).toEqual([]);
    });
  });
});

test.each(["first", "last"])("registered %s, it leaves the bars of other evaluators to them", (place) => {
  const others = [antPreset(), stringOpsEvaluator(), conditionsEvaluator()];
  const delegates = [others].toSpliced(place === "first" ? 0 : 1, 0, filtersEvaluator());
  const text = "${false | true} ${none:-ls | wc} ${trap% |*} ${equals(arg1=a|b,arg2=c)}";
  expect(new PropertyHelper({ delegates, properties }).expand(text)).toBe("true ls | wc x false");
});

describe("under Spring, data is not expanded again", () => {
  const password = "Tr0ub${4dor:qq}\\${zz}";
  const answer = (name) => (name.endsWith("db") ? password : undefined);

  test.each([
    ["with a prefix", { prefix: "kv:", evaluate: answer }],
    ["without a prefix", { evaluate: answer }],
    ["that waits", { prefix: "kv:", evaluate: async (name) => answer(name) }],
    ["that waits, and has no prefix", { evaluate: async (name) => answer(name) }],
  ])("the answer of a secret store %s", async (_what, store) => {
    const helper = new PropertyHelper({
      delegates: [springPreset(), filtersEvaluator(), { name: "kv", secret: true, ...store }],
      properties: { a: "${kv:db}", b: "${c}", c: "x" },
    });
    for (const text of ["${kv:db}", "${a}", "${kv:db | trim}", "${a | trim}", "${none:${kv:db}}"])
      expect(await helper.expandAsync(`${text} \${b}`), text).toBe(`${password} x`);
  });

  test("a filter's result", () => {
    const helper = new PropertyHelper({
      delegates: [springPreset(), filtersEvaluator()],
      properties: { a: "\\${b}", B: "wrong" },
    });
    expect(helper.expand("${a | upper}")).toBe("${B}");
  });
});
