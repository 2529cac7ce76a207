import { PropertyHelper } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../../tests/fixtures.js";

/** Expands `{{ name | upper }}` and `{{ name | or:fallback }}`, whose fallback may hold placeholders of any syntax. */
function filterExpander() {
  const placeholder = /\{\{\s*([\w.]+)\s*(?:\|\s*(upper|or:)(.*?))?\s*\}\}/dy;
  return {
    name: "filters",
    triggers: "{",
    readPlaceholder(text, pos, reader) {
      placeholder.lastIndex = pos.index;
      const match = placeholder.exec(text);
      if (!match) return undefined;
      pos.index = placeholder.lastIndex;
      const [, name, filter] = match;
      if (!filter) return name;
      if (filter === "upper")
        return { name, evaluate: ({ lookup }) => lookup(name)?.toString().toUpperCase() };
      const [start, end] = match.indices?.[3] ?? [0, 0];
      const fallback = reader.operand(text, start, end);
      return {
        name,
        operands: [fallback],
        evaluate: ({ lookup, expand }) => lookup(name) ?? expand(fallback),
      };
    },
  };
}

const properties = {
  a: "1",
  b: "a",
  raw: "${a}",
  loop: "<again>",
  again: "<loop>",
  chain: "<b><raw>",
  broken: "x <none>",
};
const create = (...extra) => new PropertyHelper({ delegates: [antPreset(), extra], properties });

const backslash = {
  name: "backslash",
  triggers: "\\",
  readPlaceholder(text, pos) {
    if (!text.startsWith("\\\\", pos.index)) return undefined;
    pos.index += 2;
    return { literal: "\\" };
  },
};

const angles = {
  name: "angles",
  triggers: "<",
  expandsValues: true,
  onUnset: "throw",
  readPlaceholder(text, pos) {
    const start = pos.index;
    pos.index = text.indexOf(">", start) + 1;
    return text.slice(start + 1, pos.index - 1);
  },
};

/** Builds its name from one inner placeholder, and so cannot be read without values. */
const indirect = {
  name: "indirect",
  triggers: "*",
  parsePropertyName(text, pos, parser) {
    const start = pos.index++;
    const name = parser.parseNextProperty(text, pos);
    if (name === undefined) pos.index = start;
    return name;
  },
};

describe.each([
  ["expand", (helper, text, options) => helper.expand(text, options)],
  ["a template", (helper, text, options) => helper.compile(text).expand(options)],
])("with %s", (_how, expand) => {
  const helper = create(nestedExpander(), filterExpander(), backslash, angles, indirect);

  test.each([
    ["\\\\${a}\\", "\\1\\"],
    ["{{ b | upper }} {{ none | or:${a}! }} {{ none | or:${raw} }}", "A 1! ${a}"],
    ["{{ a | or:<none> ${ }}", "1"],
    ["<chain>", "a1"],
    ["*${b} * {{ none | or:*${b} }} ${*${b}}", "1 * 1 ${*${b}}"],
  ])("%s", (text, expected) => expect(expand(helper, text)).toBe(expected));

  test("an error in an operand points at the inner placeholder, and the call's options reach it", () => {
    const text = "x\n{{ none | or:a${other} }}";
    expect(thrown(() => expand(helper, text, { onUnset: "throw" }))).toMatchObject({
      line: 2,
      column: 15,
      reference: "${other}",
    });
    expect(thrown(() => expand(helper, "{{ none | or:${a }}"))).toMatchObject({ code: "SYNTAX", offset: 13 });
    const missing = [];
    expect(expand(helper, text, { onUnset: "empty", onMissing: (it) => missing.push(it) })).toBe("x\na");
    expect(missing).toEqual([{ property: "other", reference: "${other}", offset: 16 }]);
    expect(expand(helper, text, { values: { other: "b" }, escape: (value) => `[${value}]` })).toBe("x\n[ab]");
  });

  test("an error in a value points at the placeholder that led there", () => {
    expect(thrown(() => expand(helper, "12 <loop>"))).toMatchObject({
      code: "CIRCULAR",
      offset: 3,
      reason: expect.stringContaining("loop -> again -> loop"),
    });
    expect(thrown(() => expand(helper, "12 <broken>"))).toMatchObject({
      code: "UNSET",
      offset: 3,
      property: "none",
    });
  });

  test("a given onUnset overrides that of the syntax, in a child too", () => {
    const keeping = new PropertyHelper({ delegates: angles, onUnset: "keep" });
    expect([keeping, keeping.createChild()].map((it) => expand(it, "<none>"))).toEqual(["<none>", "<none>"]);
    expect(thrown(() => expand(helper.createChild(), "<none>")).code).toBe("UNSET");
    expect(expand(helper, "<none>", { onUnset: "empty" })).toBe("");
  });
});

test("placeholders gives names, places and what is inside, and looks nothing up", () => {
  const helper = create(nestedExpander(), filterExpander(), indirect, {
    name: "none",
    evaluate: expect.unreachable,
  });
  const leaf = (name, start, end) => ({ name, start, end, inner: [] });
  expect(helper.placeholders("a ${b.${c}}")).toEqual([
    { name: undefined, start: 2, end: 11, inner: [leaf("c", 6, 10)] },
  ]);
  expect(helper.placeholders("$${a} {{a|or:${b}}}")).toMatchObject([{ name: "a", start: 6 }]);
  expect(helper.placeholders("{{a|or:${b} }}")[0].inner).toEqual([leaf("b", 7, 11)]);
  expect(helper.placeholders("* *${c}")).toEqual([
    { name: undefined, start: 2, end: 7, inner: [leaf("c", 3, 7)] },
  ]);
  expect(thrown(() => helper.placeholders("\n${a"))).toMatchObject({ code: "SYNTAX", line: 2 });
});

test("placeholders lists nothing that an expander met before it gave up", () => {
  expect(create(nestedExpander()).placeholders("${${u}${}")).toEqual([
    { name: "${u", start: 0, end: 6, inner: [] },
    { name: "", start: 6, end: 9, inner: [] },
  ]);
});

test("placeholders lists nothing that an expander met beyond its own end", () => {
  const peeking = {
    name: "peeking",
    triggers: "!",
    parsePropertyName(text, pos, parser) {
      parser.parseNextProperty(text, { index: ++pos.index });
      return "a";
    },
  };
  expect(create(peeking).placeholders("!${b}")).toEqual([
    { name: undefined, start: 0, end: 1, inner: [] },
    { name: "b", start: 1, end: 5, inner: [] },
  ]);
});

test("a template with nested names is read once", () => {
  let asked = 0;
  const template = create(nestedExpander(), {
    name: "count",
    triggers: "$",
    parsePropertyName: () => void asked++,
  }).compile("${${b}}");
  expect([template.expand(), template.render({ b: "b" }), asked]).toEqual(["1", "b", 2]);
});

test("values that multiply to nothing reach the limit", () => {
  const doubling = Array.from({ length: 60 }, (_, i) => [`k${i}`, i ? `<k${i - 1}><k${i - 1}>` : ""]);
  const helper = new PropertyHelper({
    delegates: angles,
    properties: new Map(doubling),
    limits: { characters: 1e6 },
  });
  expect(thrown(() => helper.expand("<k59>")).code).toBe("LIMIT");
});
