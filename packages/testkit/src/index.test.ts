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
  [antPreset(), { texts: ["${a}"] }],
  [nested(), { texts: ["${a${b}}"] }],
  [delimited({ open: "{{", close: "}}", escape: "\\" }), { texts: ["{{a}}"] }],
  [delimited({ open: "@", close: "@" })],
  [conditions(), { names: ["!true"] }],
  [encodeUrl(), { names: ["encodeURL:http://h/"] }],
  [env({ env: { A: "" } }), { names: ["env.A"] }],
  [stringOps(), { names: ["a#b"], properties: { a: "1" } }],
  [types()],
  [explainer()],
  [scoped, { names: ["v"] }],
  [system(), { names: ["os.name"] }],
  [{ name: "trusting", prefix: "up:", evaluate: (name) => name.slice(3).toUpperCase() }],
  [[prefixed("a:"), prefixed("b:"), stringOps()], { names: ["a:1", "b:1", "c:-1"] }],
  [
    [
      { name: "writer", set: keep, setNew: keep },
      { name: "reader", evaluate: (name) => kept.get(name) },
    ],
  ],
])("good delegate %# passes", (delegate, options) =>
  expect(checkDelegate(delegate, options)).toBeUndefined(),
);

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
  [hash({}, 0), /without advancing/],
  [hash({}, 9), /out of the text/],
  [hash({ triggers: "$" }), /triggers does not list/],
  [hash({ parsePropertyName: (text) => text.nothing.length }), /threw TypeError/],
  [hash({}), /finds no placeholder/, { texts: ["#[a]"] }],
  [
    { name: "up", prefix: "upper:", evaluate: (name) => (name.startsWith("up:") ? "x" : undefined) },
    /prefix "upper:"/,
  ],
  [{ name: "e", prefix: "a:", evaluate: () => "x" }, /lacks the prefix/, { names: ["b:c"] }],
  [{ name: "e", evaluate: (name) => ({})[name] }, /use a Map/],
  [store(({ set }) => ({ setNew: set })), /first value must win/],
  [store(({ values }) => ({ evaluate: (name) => values.get(name) || undefined })), /loses the value/],
  [store(() => ({ getPropertyNames: () => [] })), /omits/],
  [store(() => ({ setNew() {} })), /true or false/],
  [store(() => ({ setNew: () => Promise.reject(Error("late")) })), /setNew\(\) gave a promise/],
  [store(() => ({ prefix: "kept." })), /took "testkit.key", but no evaluator gives it back/],
  [store(() => ({ evaluate: undefined })), /no evaluator gives it back/],
  [[prefixed("a:"), prefixed("b:")], /never asked for "c:1"/, { names: ["a:1", "c:1"] }],
  [[prefixed("a:"), prefixed("b:", null)], /b:: evaluate\("b:1"\) gave no value/, { names: ["a:1", "b:1"] }],
  [{ name: "nothing" }, /needs/],
])("broken delegate %# fails with %s", (delegate, message, options) =>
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
  [() => 7, /neither a name, a literal nor an expression/],
  [() => ({ literal: 1 }), /a literal that is not a string/],
  [() => ({}), /no name and no evaluate/],
  [(text, reader) => ({ name: [reader.operand(text, 0, 99)] }), /does not lie inside/],
  [
    (text, reader, at) => ({ evaluate: ({ expand }) => expand(reader.operand(text, at + 1, at + 1)) }),
    /not among its operands/,
  ],
  [() => ({ evaluate: async () => "x" }), /only an evaluator may be async/],
  [() => ({ evaluate: Math.random }), /differently each time/],
  [() => ({ evaluate: ({ lookup }) => lookup("a").length }), /evaluate threw TypeError/],
])("a structured expander's breach is found, case %#", (read, message) => {
  const readPlaceholder = (text, pos, reader) =>
    text[pos.index] === "#" ? read(text, reader, pos.index++) : undefined;
  expect(() => checkDelegate({ name: "x", triggers: "#", readPlaceholder })).toThrow(message);
});
