import { describe, expect, test } from "vitest";
import { parsePropertyText } from "./index.js";

const lines = async (text, format) =>
  (await parsePropertyText(text, { format })).map(({ name, value }) => `${name}=${value}`).join(" ");

describe.each(["json", "yaml"])("in %s", (format) => {
  test.each([
    ['{"u": [{"n": "root", "admin": true}], "u": [{"n": "guest"}]}', "u.0.n=guest"],
    ['{"u": {"n": "root", "admin": true}, "x": 1, "u": {"n": "guest"}}', "x=1 u.n=guest"],
    ['{"l": [{"h": {"a": 1}, "h": 2}]}', "l.0.h=2"],
    ['{"h": 1, "h": 2, "h": {"a": 3}}', "h.a=3"],
    ['{"h": 1, "h": [2], "h": null}', "h="],
    ['{"h": {"a": 1}, "h": {}}', ""],
    ['{"h": {"a": 1}, "h.b": 2, "h": 3}', "h.b=2 h=3"],
    ['{"h": 1, "h": 2}', "h=1 h=2"],
    ['{"a": {"h": [1, 2]}, "a.h": [3]}', "a.h.0=3"],
    ['{"a": {"m": {"x": 1}}, "a.m": {"y": 2}}', "a.m.x=1 a.m.y=2"],
  ])("%s gives %s", async (text, expected) => expect(await lines(text, format)).toBe(expected));
});

test.each([
  ["h: {a: 1}\n---\nh: 2", "h=2"],
  ["h: 1\n---\nh: {a: 2}", "h.a=2"],
  ["h: [1]\n---\nh: {a: 2}", "h.a=2"],
  ["h: {a: 1}\n---\nh: [2]", "h.0=2"],
  ["h: {a: 1}\n---\nh: {b: 2}", "h.a=1 h.b=2"],
  ["h: {a: 1}\n---\nh: ${other}", "h.a=1 h=${other}"],
  ["u: {admin: true}\n---\nu: none\n---\nu: {n: guest}", "u.n=guest"],
  ["u: {admin: true}\n---\nu: [a]\n---\nu: {n: guest}", "u.n=guest"],
  ["u: {admin: true}\n---\nu:\n---\nu: {n: guest}", "u.n=guest"],
  ["a: {u: {x: 1}, k: 1}\n---\na: {u: 0}\n---\na: {u: {y: 2}}", "a.k=1 a.u.y=2"],
  ["u: [{n: root, admin: true}]\n---\nu: [{n: guest}]", "u.0.n=guest"],
  ["u:\n---\nu: {n: guest}", "u.n=guest"],
  ["u:\n---\nu: [guest]", "u.0=guest"],
  ["level: 1\n---\nlevel.web: 2", "level=1 level.web=2"],
])("the documents %j give %s", async (text, expected) => expect(await lines(text, "yaml")).toBe(expected));
