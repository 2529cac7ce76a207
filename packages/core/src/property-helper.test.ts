import { PropertyError, PropertyHelper, UNSET } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";

const create = (options = {}, ...extra) =>
  new PropertyHelper({ delegates: [antPreset(), extra], ...options });
const constant = (name, value) => ({ name, evaluate: () => value });

describe("registration", () => {
  test("a helper without delegates expands nothing", () => {
    expect(new PropertyHelper({ properties: { a: "1" } }).expand("${a} $$")).toBe("${a} $$");
  });

  test("the last delegate is asked first, adding one again moves it, and it can be removed", () => {
    const [first, second] = [constant("first", "1"), constant("second", "2")];
    const helper = create({ properties: { a: "table" } }, first, [[second]]);
    expect(helper.expand("${a}")).toBe("2");
    expect(helper.add(first).expand("${a}")).toBe("1");
    expect(helper.remove(first).expand("${a}")).toBe("2");
    expect(helper.remove(second).expand("${a}")).toBe("table");
  });

  test.each([
    [null, /needs a name/],
    [{ evaluate() {} }, /needs a name/],
    [{ name: "x", evaluate: 1 }, /"x" needs .*evaluate/],
    [nestedExpander, /"nestedExpander" needs to be an object/],
    [{ name: "x", set() {} }, /set and setNew/],
  ])("%s is refused, and the helper stays as it was", (bad, message) => {
    const helper = create();
    expect(() => helper.add([constant("good", "1"), bad])).toThrow(message);
    expect(helper.delegates).toHaveLength(3);
  });

  test("an evaluator is asked only for its prefix, and an expander only at its triggers", () => {
    const asked = [];
    const spy = {
      name: "spy",
      prefix: "p:",
      triggers: "]-",
      evaluate: (name) => void asked.push(name),
      parsePropertyName: (_text, pos) => void asked.push(pos.index),
    };
    create({}, spy).expand("a]b-${p:x}${q}");
    expect(asked).toEqual([1, 3, "p:x"]);
  });

  test("an expander without triggers is asked everywhere", () => {
    const letter = {
      name: "letter",
      parsePropertyName: (text, pos) => (text[pos.index] === "a" ? text[pos.index++] : undefined),
    };
    expect(create({ properties: { a: "1" } }, letter).expand("\nbab${a}")).toBe("\nb1b1");
  });
});

describe("values", () => {
  test.each(["__proto__", "constructor", ""])("%j is just a name", (name) => {
    const helper = create();
    expect(helper.getProperty(name)).toBeUndefined();
    helper.setNewProperty(name, "v");
    expect(helper.expand(`<\${${name}}>`)).toBe("<v>");
    expect(helper.getPropertyNames()).toEqual([name]);
  });

  test.each(["", 0, false])("%j is a value", (value) => {
    expect(create({ properties: { a: value }, onUnset: "throw" }).expandValue("${a}")).toBe(value);
    expect(create({ properties: { a: "table" } }, constant("c", value)).expand("<${a}>")).toBe(`<${value}>`);
  });

  test("UNSET hides the table, and null passes", () => {
    expect(create({ properties: { a: "1" } }, constant("c", UNSET)).getProperty("a")).toBeUndefined();
    expect(create({ properties: { a: "1" } }, constant("c", null)).getProperty("a")).toBe("1");
  });

  test("each policy for an unset reference", () => {
    expect(create({ onUnset: "empty" }).expand("<${a}>")).toBe("<>");
    expect(create({ onUnset: (name) => (name === "a" ? 0 : undefined) }).expand("${a}${b}")).toBe("0${b}");
    expect(thrown(() => create({ onUnset: "throw" }).expand("x\r\n ${a}"))).toMatchObject({
      code: "UNSET",
      property: "a",
      line: 2,
      column: 2,
    });
  });

  test("escape touches inserted values only, and no part of a name", () => {
    const helper = create({ properties: { a: "b", b: "x" } }, nestedExpander());
    expect(helper.expand("t $$ ${${a}} ${none}", { escape: (value) => value.toUpperCase() })).toBe(
      "t $ X ${none}",
    );
  });

  test("onError collects failed lookups", () => {
    const errors = [];
    expect(
      create().expand("${a} ${b}", { onUnset: "throw", onError: (error) => errors.push(error.offset) }),
    ).toBe("${a} ${b}");
    expect(errors).toEqual([0, 5]);
  });

  test("containsProperties looks nothing up", () => {
    const helper = create({ onUnset: "throw" }, nestedExpander());
    expect(["${${a}}", "$${a}", "$"].map((text) => helper.containsProperties(text))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("a listener hears of sets, ignored sets and lookups", () => {
    const events = [];
    const helper = create(
      {},
      {
        name: "log",
        onSet: (it) => events.push([it.value, it.ignored]),
        onLookup: (it) => events.push(it.name),
      },
    );
    helper.setNewProperty("a", "1");
    helper.setNewProperty("a", "2");
    helper.expand("${a}${a}");
    expect(events).toEqual([["1", false], ["2", true], "a", "a"]);
  });
});

describe("children", () => {
  test("what is inherited", () => {
    const parent = create({ properties: { plain: "p" }, references: { id: "r" } });
    parent.setUserProperty("user", "u");
    const text = "${plain} ${user} ${toString:id}";
    expect(parent.createChild().expand(text)).toBe("p u ${toString:id}");
    expect(parent.createChild({ inheritAll: false, inheritRefs: true }).expand(text)).toBe("${plain} u r");
    expect(parent.createChild().setProperty("user", "x")).toBe(false);
  });

  test("nothing reaches the parent, not even through its locals", () => {
    const locals = localProperties();
    const parent = create({ properties: { a: "1" } }, locals);
    locals.enterScope();
    locals.addLocal("l");
    const child = parent.createChild({ inheritRefs: true });
    for (const name of ["a", "l", "new"]) child.setProperty(name, "child");
    child.addReference("id", "child");
    expect(parent.expand("${a} ${l} ${new} ${toString:id}")).toBe("1 ${l} ${new} ${toString:id}");
    expect(child.expand("${a} ${l}")).toBe("child child");
  });
});

describe("errors", () => {
  const boom = new RangeError("boom");
  const explode = () => {
    throw boom;
  };

  test.each([{ evaluate: explode }, { parsePropertyName: explode }, { onLookup: explode }])(
    "a delegate's error arrives with its cause",
    (role) => {
      const error = thrown(() => create({}, { name: "bad", ...role }).expand("${a}"));
      expect(error).toBeInstanceOf(PropertyError);
      expect(error).toMatchObject({ code: "DELEGATE", delegate: "bad", cause: boom, line: 1, column: 1 });
    },
  );

  test.each([
    [0, "a"],
    [-1, undefined],
    [99, "a"],
    [Number.NaN, "a"],
    [1, 7],
  ])("an expander that moves by %d and gives %j is stopped", (move, name) => {
    const parsePropertyName = (_text, pos) => {
      pos.index += move;
      return name;
    };
    expect(
      thrown(() => create({}, { name: "bad", triggers: "#", parsePropertyName }).expand("a#b")),
    ).toMatchObject({ code: "DELEGATE", delegate: "bad" });
  });

  test("a message holds no value, not even one inside a name", () => {
    const helper = create({ properties: { key: "hunter2" }, onUnset: "throw" }, nestedExpander());
    expect(thrown(() => helper.expand("${a.${key}}")).message).toBe(
      "1:1: The property is unset: ${a.${key}}",
    );
  });

  test("a value without a text, and a text that is none", () => {
    expect(thrown(() => create({ properties: { a: Object.create(null) } }).expand("${a}")).code).toBe(
      "DELEGATE",
    );
    expect(thrown(() => create().expand(undefined)).code).toBe("USAGE");
  });

  test("each limit is an option, and a failed call leaves the helper usable", () => {
    const helper = create({ properties: { a: "a" }, limits: { depth: 3, characters: 5 } }, nestedExpander());
    expect(thrown(() => helper.expand("${${${${${a}}}}}")).code).toBe("LIMIT");
    expect(thrown(() => helper.expand("${a}".repeat(6))).code).toBe("LIMIT");
    expect(helper.expand("${${${a}}}1234")).toBe("a1234");
  });

  test.each([256, 1e6])("an evaluator that calls itself ends at depth %d", (depth) => {
    const helper = create(
      { limits: { depth } },
      { name: "loop", evaluate: (name, helper) => helper.expand(`\${${name}}`) },
    );
    expect(thrown(() => helper.expand("${a}")).code).toBe("LIMIT");
  });
});

test("a template is parsed once, and sees the current values", () => {
  let parses = 0;
  const helper = create(
    { properties: { a: "1" } },
    { name: "count", triggers: "$", parsePropertyName: () => void parses++ },
  );
  const template = helper.compile("${a}$$${b}.");
  expect([template.expand(), template.expand()]).toEqual(["1$${b}.", "1$${b}."]);
  helper.setProperty("a", 2);
  helper.setNewProperty("b", "3");
  expect(template.expand()).toBe("2$3.");
  expect(parses).toBe(3);
});
