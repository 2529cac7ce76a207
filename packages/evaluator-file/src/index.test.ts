import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { antPreset } from "@propertyhelper/preset-ant";
import { checkDelegate } from "@propertyhelper/testkit";
import { expect, test } from "vitest";
import { folder, thrown } from "../../../tests/fixtures.js";
import { fileEvaluator } from "./index.js";

const create = (root, limits) =>
  new PropertyHelper({ delegates: [antPreset(), filtersEvaluator(), fileEvaluator({ root })], limits });

test("it keeps the contract", () => {
  checkDelegate(fileEvaluator({ root: folder({ a: "1" }) }), { names: ["file:a"] });
});

test.each([
  ["a line end", "pé\n", "pé"],
  ["no line end", " pé ", " pé "],
  ["CRLF and a byte-order mark", "\uFEFFpé\r\n", "pé"],
  ["UTF-16", Buffer.from("\uFEFFpé\r\n", "utf16le"), "pé"],
  ["big-endian UTF-16", Buffer.from("\uFEFFpé\n", "utf16le").swap16(), "pé"],
  ["several lines", "a\r\nb\n\n", "a\r\nb\n"],
  ["nothing", "", ""],
  ["a placeholder", "${a | upper}", "${a | upper}"],
])("a file with %s gives its text", (_what, content, expected) => {
  expect(create(folder({ "secrets/db": content })).expand("${file:secrets/db}")).toBe(expected);
});

test("a missing file is unset, and a filter applies to a file or gives its default", () => {
  const helper = create(folder({ a: "x" }));
  for (const name of ["file:b", "file:a/b", "file:"]) expect(helper.getProperty(name)).toBeUndefined();
  expect(helper.expand('${file:a | upper} ${file:b | default: "/../../a"}')).toBe("X /../../a");
});

test("by default a path counts from the working folder", () => {
  expect(create().expand("${file:packages/evaluator-file/README.md}")).toMatch(/^# @propertyhelper/);
  expect(create(relative(".", folder({ a: "x" }))).expand("${file:a}")).toBe("x");
});

test("links that stay inside the root are followed, as Kubernetes mounts a secret with them", () => {
  const top = folder({ "real/..2026/db": "x" });
  symlinkSync("..2026", join(top, "real/..data"));
  symlinkSync("..data/db", join(top, "real/db"));
  symlinkSync("real", join(top, "root"));
  const text = `\${file:db} \${file:..data/db} \${file:${top}/root/db} \${file:${top}/real/db}`;
  expect(create(join(top, "root")).expand(text)).toBe("x x x x");
});

test.each(["../out", "../none", "../in2/a", "a/../../out", "TOP/out", "link", "up/out"])(
  "%s lies outside the root",
  (path) => {
    const top = folder({ "in/a": "1", "in2/a": "c4nary", out: "c4nary" });
    symlinkSync("../out", join(top, "in/link"));
    symlinkSync("..", join(top, "in/up"));
    const error = thrown(() => create(join(top, "in")).expand(`\${file:${path.replace("TOP", top)}}`));
    expect(error).toMatchObject({ code: "IO", line: 1, reason: expect.stringContaining("lies outside") });
  },
);

test.each([
  ["large", "LIMIT", "fileBytes limit of 4"],
  ["latin", "ENCODING", "UTF-8"],
  ["binary", "ENCODING", "UTF-8"],
  ["sub", "IO", "a folder"],
  ["pipe", "IO", "a pipe"],
  ["loop", "IO", "ELOOP"],
])("the file %s is refused with its cause", (name, code, words) => {
  const root = folder({ large: "12345", latin: Buffer.from("pé", "latin1"), binary: "a\0", "sub/a": "" });
  execFileSync("mkfifo", [join(root, "pipe")]);
  symlinkSync("loop", join(root, "loop"));
  const error = thrown(() => create(root, { fileBytes: 4 }).expand(`\${file:${name}}`));
  expect(error).toMatchObject({ code, reason: expect.stringContaining(words) });
});

test.each(["none", "a"])("a root that is no folder is an error, which no default hides: %s", (name) => {
  const helper = create(join(folder({ a: "x" }), name));
  const error = thrown(() => helper.expand('${file:db | default: "x"}'));
  expect(error).toMatchObject({ code: "IO", reason: expect.stringContaining("correct the option root") });
});
