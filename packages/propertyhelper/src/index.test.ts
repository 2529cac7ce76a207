import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { MANUAL } from "../../../scripts/manual.js";
import { packagesWithSource as packages, whole } from "../../../scripts/packages.js";
import { root } from "../../../tests/fixtures.js";

test("an install from git, which gets the root, has the entries of the package propertyhelper", () => {
  const fromGit = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8").replaceAll("packages/propertyhelper/", ""),
  );
  const entries = ["bin", "browser", "exports", "main", "module", "sideEffects", "types", "typesVersions"];
  for (const key of entries) expect(fromGit[key], key).toEqual(whole.manifest[key]);
  expect(fromGit.files).toEqual([...whole.manifest.files, ...MANUAL, "!examples/node_modules"]);
});

const isInternal = (node) =>
  ts.isExportSpecifier(node) &&
  (node.getSourceFile().fileName.endsWith("/internal.ts") ||
    node.parent.parent.getFullText().includes("@internal"));

test("the package propertyhelper exports every public name of the others and no internal one, but for the server, which only its command loads", () => {
  const entryOf = ({ folder }) => join(folder, "src/index.ts");
  const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(packages.map(entryOf), options);
  const checker = program.getTypeChecker();
  const namesOf = (it) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entryOf(it))))
      .filter(({ declarations }) => !declarations.some(isInternal))
      .map(({ name }) => name);
  const others = packages.filter((it) => it !== whole && it.name !== "language-server").flatMap(namesOf);
  const named = others.filter((name) => name !== "default" && name !== "optionTypes");
  expect(namesOf(whole).sort()).toEqual(named.sort());

  // docs/api.md lists the same names, and a build has no more than those.
  for (const entry of ["index.cjs", "browser.cjs"]) {
    const built = Object.keys(createRequire(import.meta.url)(join(whole.folder, "dist", entry)));
    expect(built).toContain("PropertyHelper");
    expect(built.filter((name) => !named.includes(name))).toEqual([]);
  }
});
