// Records each package's public declarations under api/, and their reference in docs/api.md.
// With the argument "check" it only compares.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { referenceOf } from "./api-reference.js";
import { packagesWithSource, root } from "./packages.js";

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

function record(path, text) {
  const file = join(root, path);
  if (!process.argv.includes("check")) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== text)
    fail(`The public API differs from ${path}. If that is meant, run "npm run api".`);
}

const declared = packagesWithSource.map((it) => {
  const text = readFileSync(join(it.folder, "dist/index.d.ts"), "utf8");
  return { ...it, source: ts.createSourceFile("index.d.ts", text, ts.ScriptTarget.Latest) };
});
for (const { name, source } of declared) record(`api/${name}.txt`, printer.printFile(source));

const isCore = ({ name }) => name === "core";
const { page, undocumented } = referenceOf(declared.toSorted((one, other) => isCore(other) - isCore(one)));
record("docs/api.md", page);
for (const name of undocumented) fail(`The export ${name} has no TSDoc. Write a sentence on what it is for.`);
