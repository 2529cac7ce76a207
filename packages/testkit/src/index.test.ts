import conditions from "@propertyhelper/evaluator-conditions";
import encodeUrl from "@propertyhelper/evaluator-encodeurl";
import env from "@propertyhelper/evaluator-env";
import stringOps from "@propertyhelper/evaluator-stringops";
import types from "@propertyhelper/evaluator-types";
import delimited from "@propertyhelper/expander-delimited";
import nested from "@propertyhelper/expander-nested";
import explainer from "@propertyhelper/explain";
import locals from "@propertyhelper/local-properties";
import antPreset from "@propertyhelper/preset-ant";
import system from "@propertyhelper/system-properties";
import { expect, test } from "vitest";
import { checkDelegate } from "./index.js";

const scoped = locals();
scoped.enterScope();
scoped.addLocal("v");
const prefixed = (prefix, value = "x") => ({ name: prefix, prefix, evaluate: () => value });
const kept = new Map();
const keep = (name, value) => Boolean(kept.set(name, value));

test.each([
  ["Ant's preset", antPreset(), { texts: ["${a}"] }],
  ["the nested expander", nested(), { texts: ["${a${b}}"] }],
  [
    "a delimited expander with an escape",
    delimited({ open: "{{", close: "}}", escape: "\\" }),
    { texts: ["{{a}}"] },
  ],
  ["a delimited expander whose two ends are alike", delimited({ open: "@", close: "@" })],
  ["the conditions evaluator", conditions(), { names: ["!true"] }],
  ["the encodeURL evaluator", encodeUrl(), { names: ["encodeURL:http://h/"] }],
  ["the env evaluator", env({ env: { A: "" } }), { names: ["env.A"] }],
  ["the stringops evaluator", stringOps(), { names: ["a#b"], properties: { a: "1" } }],
  ["the types evaluator", types()],
  ["the explainer", explainer()],
  ["a scope of local properties", scoped, { names: ["v"] }],
  ["the evaluator of system properties", system(), { names: ["os.name"] }],
  [
    "an evaluator that relies on its prefix",
    { name: "trusting", prefix: "up:", evaluate: (name) => name.slice(3).toUpperCase() },
  ],
  [
    "a list of evaluators with a prefix each",
    [prefixed("a:"), prefixed("b:"), stringOps()],
    { names: ["a:1", "b:1", "c:-1"] },
  ],
  [
    "a setter whose values another delegate gives",
    [
      { name: "writer", set: keep, setNew: keep },
      { name: "reader", evaluate: (name) => kept.get(name) },
    ],
  ],
])("%s passes", (_title, delegate, options) => expect(checkDelegate(delegate, options)).toBeUndefined());

function hash(changes, step = 1) {
  function parsePropertyName(text, pos) {
    const [whole, name] = /^#\{(\w+)\}/.exec(text.slice(pos.index)) ?? [];
    if (whole) pos.index += whole.length * step;
    return name;
  }
  return { name: "hash", triggers: "#", parsePropertyName, ...changes };
}

function store(changes) {
  const values = new Map();
  const set = (name, value) => Boolean(values.set(name, value));
  const setNew = (name, value) => values.has(name) || set(name, value);
  return {
    name: "store",
    set,
    setNew,
    evaluate: (name) => values.get(name),
    getPropertyNames: () => values.keys(),
    ...changes({ values, set }),
  };
}

test.each([
  ["an expander that does not advance", hash({}, 0), /without advancing/],
  ["an expander that advances past the end", hash({}, 9), /out of the text/],
  ["an expander with the wrong triggers", hash({ triggers: "$" }), /triggers does not list/],
  ["an expander that throws", hash({ parsePropertyName: (text) => text.nothing.length }), /threw TypeError/],
  ["an expander that misses its sample", hash({}), /finds no placeholder/, { texts: ["#[a]"] }],
  [
    "an evaluator that answers outside its prefix",
    { name: "up", prefix: "upper:", evaluate: (name) => (name.startsWith("up:") ? "x" : undefined) },
    /prefix "upper:"/,
  ],
  [
    "an evaluator whose sample lacks its prefix",
    { name: "e", prefix: "a:", evaluate: () => "x" },
    /lacks the prefix/,
    { names: ["b:c"] },
  ],
  [
    "an evaluator that answers from Object.prototype",
    { name: "e", evaluate: (name) => ({})[name] },
    /use a Map/,
  ],
  ["a store whose setNew overwrites", store(({ set }) => ({ setNew: set })), /first value must win/],
  [
    "a store that loses falsy values",
    store(({ values }) => ({ evaluate: (name) => values.get(name) || undefined })),
    /loses the value/,
  ],
  ["a store that lists no names", store(() => ({ getPropertyNames: () => [] })), /omits/],
  ["a store whose setNew gives nothing", store(() => ({ setNew() {} })), /true or false/],
  [
    "a store whose setNew is async",
    store(() => ({ setNew: () => Promise.reject(Error("late")) })),
    /setNew\(\) gave a promise/,
  ],
  [
    "a store that takes names outside its prefix",
    store(() => ({ prefix: "kept." })),
    /took "testkit.key", but no evaluator gives it back/,
  ],
  ["a store with no evaluator", store(() => ({ evaluate: undefined })), /no evaluator gives it back/],
  [
    "a list with no evaluator for a sample",
    [prefixed("a:"), prefixed("b:")],
    /never asked for "c:1"/,
    { names: ["a:1", "c:1"] },
  ],
  [
    "a list whose evaluator has no value for a sample",
    [prefixed("a:"), prefixed("b:", null)],
    /b:: evaluate\("b:1"\) gave no value/,
    { names: ["a:1", "b:1"] },
  ],
  ["a delegate with no method", { name: "nothing" }, /needs/],
])("%s fails", (_title, delegate, message, options) =>
  expect(() => checkDelegate(delegate, options)).toThrow(message),
);

test("an async evaluator is awaited", async () => {
  const vault = { name: "vault", evaluate: async (name) => (name === "a" ? "1" : undefined) };
  await expect(checkDelegate(vault, { names: ["a"] })).resolves.toBeUndefined();
  await expect(checkDelegate(vault, { names: ["b"] })).rejects.toThrow(/gave no value/);
  const client = {
    name: "client",
    prefix: "c:",
    evaluate: (name, helper) => helper.getProperty(name.slice(2)),
  };
  await expect(checkDelegate([vault, client], { names: ["c:a"] })).resolves.toBeUndefined();
  expect(() => checkDelegate({ ...vault, sync: true })).toThrow(/declares sync/);
});

test.each([
  ["reads a number", () => 7, /neither a name, a literal nor an expression/],
  ["reads a literal that is no string", () => ({ literal: 1 }), /a literal that is not a string/],
  ["reads an empty object", () => ({}), /no name and no evaluate/],
  [
    "has an operand outside the placeholder",
    (text, reader) => ({ name: [reader.operand(text, 0, 99)] }),
    /does not lie inside/,
  ],
  [
    "expands an operand that it did not list",
    (text, reader, at) => ({ evaluate: ({ expand }) => expand(reader.operand(text, at + 1, at + 1)) }),
    /not among its operands/,
  ],
  ["evaluates asynchronously", () => ({ evaluate: async () => "x" }), /only an evaluator may be async/],
  ["evaluates differently each time", () => ({ evaluate: Math.random }), /differently each time/],
  [
    "throws on an unset name",
    () => ({ evaluate: ({ lookup }) => lookup("a").length }),
    /evaluate threw TypeError/,
  ],
])("a structured expander fails if it %s", (_title, read, message) => {
  const readPlaceholder = (text, pos, reader) =>
    text[pos.index] === "#" ? read(text, reader, pos.index++) : undefined;
  expect(() => checkDelegate({ name: "x", triggers: "#", readPlaceholder })).toThrow(message);
});
