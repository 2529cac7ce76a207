import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkDelegate } from "@propertyhelper/testkit";
import { expect, test } from "vitest";
import upperEvaluator from "../examples/evaluator.js";
import filterExpander from "../examples/filters.js";
import mapStore from "../examples/store.js";
import hashExpander from "../examples/syntax.js";
import { packages } from "../scripts/packages.js";
import { root } from "./fixtures.js";
import { runIn, userProject } from "./user-project.js";

const pages = [
  "README.md",
  "SECURITY.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
  ...packages.map(({ name }) => `packages/${name}/README.md`),
];
const read = (page) => readFileSync(join(root, page), "utf8");

/** The fenced blocks in one language, each with the `text` block right after it, if there is one. */
const blocks = (language) =>
  pages.flatMap((page) =>
    Array.from(
      read(page).matchAll(
        new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`\n(?:\n\`\`\`text\n(.*?)^\`\`\`)?`, "gms"),
      ),
      ([, code, output]) => ({ page, code, output }),
    ),
  );

const run = (...command) => runIn(userProject(), ...command);

test.each(blocks("js"))("a script in $page prints what it says", ({ code, output }) => {
  const comments = Array.from(code.matchAll(/\); \/\/ (.*\n)/g), ([, line]) => line).join("");
  expect(output ?? comments).not.toBe("");
  expect(run(process.execPath, "--input-type=module", "-e", code)).toBe(output ?? comments);
});

test.each(blocks("console"))("a command in $page prints what it says", ({ code }) => {
  const commands = Array.from(code.matchAll(/^\$ (.*)/gm), ([, line]) =>
    line.replace("npm start --", "propertyhelper"),
  );
  const script = ["exec 2>&1", ...commands, "true"].join("\n");
  expect(run("sh", "-c", script)).toBe(code.replace(/^\$ .*\n/gm, ""));
});

test("the config in the docs is the example's, and every link leads somewhere", () => {
  expect(blocks("json").map(({ code }) => code)).toEqual([
    read("examples/config/propertyhelper.config.json"),
  ]);
  const targets = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https:)([^)#]+)/g), ([, link]) => join(root, dirname(page), link)),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

test("the example delegates keep the contract, and work together", () => {
  checkDelegate(upperEvaluator(), { names: ["upper:a"], properties: { a: "x" } });
  checkDelegate(hashExpander(), { texts: ["#a.b"] });
  checkDelegate(filterExpander(), { texts: ["{{ a | upper }}", "{{ a | or:b }}"] });
  checkDelegate(mapStore(), { names: ["shared.a"] });
  expect(run(process.execPath, "examples/all-together.js")).toBe("#1 is ada, or ADA. [ 'shared.user' ]\n");
});
