// What the README's table says of other tools, from running them.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root } from "./fixtures.js";

const peer = createRequire(join(root, "bench/index.js"));

/** The value of A, as a program gets it that loads a file in dotenv-expand's documented way. */
function dotenvExpand(text, timeout = undefined) {
  const [dotenv, expander] = ["dotenv", "dotenv-expand"].map((name) => JSON.stringify(peer.resolve(name)));
  const script = `require(${expander}).expand(require(${dotenv}).config({ quiet: true })); process.env.A`;
  const options = { cwd: folder({ ".env": text }), env: { OUTER: "env" }, encoding: "utf8", timeout };
  const { stdout, error } = spawnSync(process.execPath, ["-p", script], options);
  return error?.code ?? stdout.trimEnd();
}

test.each([
  ["syntax", "B=1\nA=$B ${B} ${X:-b} ${B:+c}", "1 1 b c"],
  ["values from", "A=$OUTER", "env"],
  ["an unset name", "A=[$X]", "[]"],
  ["values in any order", "A=${B}x\nB=${C}y\nC=1", "1yx"],
  ["a cycle is cut short", "A=x$B\nB=y$A", "xy"],
  ["single quotes", "ID=7\nA='k$ID'", "k7"],
  ["HTML escaping", "B=<b>\nA=$B", "<b>"],
])("dotenv-expand: %s", (_cell, text, expected) => {
  expect(dotenvExpand(text)).toBe(expected);
});

test("dotenv-expand: a cycle can hang", () => {
  expect(dotenvExpand("A=x${B}\nB=y${C}\nC=z${B}", 2000)).toBe("ETIMEDOUT");
});

test.skipIf(spawnSync("envsubst", ["--version"]).error)(
  "envsubst has no operators, and expands no value again",
  () => {
    const env = { PATH: process.env.PATH, A: "<b>", B: "$A" };
    const { stdout } = spawnSync("envsubst", { env, input: "$A ${A} ${X:-b} [$X] $B", encoding: "utf8" });
    expect(stdout).toBe("<b> <b> ${X:-b} [] $A");
  },
);

test("Mustache escapes HTML, has sections and delimiters, and expands no value again", () => {
  const { render } = peer("mustache");
  const values = { a: "<b>", b: "{{a}}", list: [1, 2] };
  expect(render("{{a}} [{{x}}] {{b}} {{#list}}{{.}}{{/list}}", values)).toBe("&lt;b&gt; [] {{a}} 12");
  expect(render("{{=<% %>=}}<%list.0%>", values)).toBe("1");
});
