import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkDelegate } from "@propertyhelper/testkit";
import ts from "typescript";
import { expect, test } from "vitest";
import upperEvaluator from "../examples/evaluator.js";
import mapStore from "../examples/store.js";
import hashExpander from "../examples/syntax.js";
import { packages } from "../scripts/packages.js";
import { root } from "./fixtures.js";
import { blocksIn, printedBy, scriptOf, section } from "./manual.js";
import { runIn, userProject } from "./user-project.js";

const pages = [
  "README.md",
  "SECURITY.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
  ...packages.map(({ name }) => `packages/${name}/README.md`),
];
const blocks = (language) =>
  pages.flatMap((page) => blocksIn(section(page), language).map((block) => ({ page, ...block })));
const scripts = [...blocks("js"), ...blocks("ts")];

const run = (...command) => runIn(userProject(), ...command);

test.each(scripts)("a script in $page prints what it says", (block) => {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const code = block.language === "js" ? block.code : ts.transpile(block.code, compilerOptions);
  expect(printedBy(block)).not.toBe("");
  expect(run(process.execPath, "--input-type=module", "-e", code)).toBe(printedBy(block));
});

test.each(blocks("console"))("a command in $page prints what it says", (block) => {
  expect(run("sh", "-c", scriptOf(block))).toBe(printedBy(block));
});

test("every script and example compiles under strict TypeScript", () => {
  const project = userProject();
  const written = scripts.map(({ page, code }, index) => {
    const file = join(project, `${page.replaceAll("/", "-")}-${index}.ts`);
    writeFileSync(file, code);
    return file;
  });
  const examples = readdirSync(join(project, "examples"), { recursive: true })
    .filter((name) => /^(?!.*\bdist\b).*(?<!\.test)\.[jt]s$/.test(name))
    .map((name) => join(project, "examples", name));
  const program = ts.createProgram([...written, ...examples], {
    strict: true,
    noEmit: true,
    allowJs: true,
    checkJs: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
    // The tests do not wait for declarations to be built.
    paths: {
      propertyhelper: [join(root, "packages/propertyhelper/src/index.ts")],
      "@propertyhelper/*": [join(root, "packages/*/src/index.ts")],
    },
  });
  const errors = [...written, ...examples]
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  expect(errors).toEqual([]);
});

test("a block with a title is a copy of that file", () => {
  const copies = pages.flatMap((page) => [...section(page).matchAll(/^```\w+ title="(.*?)"\n(.*?)^```/gms)]);
  expect(copies).not.toEqual([]);
  for (const [, file, text] of copies) expect(text).toBe(section(file));
});

test("every link leads to a file that is installed with the manual, and to a heading there", () => {
  const installed = /^(README\.md|SECURITY\.md|LICENSE|(docs|examples)\b.*|packages\/[\w-]+(\/README\.md)?)$/;
  const anchorsOf = (page) =>
    Array.from(section(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...section(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isThere = installed.test(target) && existsSync(join(root, target));
        return !isThere || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("the list of packages is complete", () => {
  expect(
    packages.filter(({ name }) => !section("docs/packages.md").includes(`(../packages/${name})`)),
  ).toEqual([]);
});

test("the example delegates keep the contract, and work together", () => {
  checkDelegate(upperEvaluator(), { names: ["upper:a"], properties: { a: "x" } });
  checkDelegate(hashExpander(), { texts: ["#a.b"] });
  checkDelegate(mapStore(), { names: ["shared.a"] });
  expect(run(process.execPath, "examples/all-together.js")).toBe("#1 is ada, or ADA. [ 'shared.user' ]\n");
});
