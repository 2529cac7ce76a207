import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packages, packagesWithSource } from "../../scripts/packages.js";
import { folder, root } from "../fixtures.js";
import { brokenLinks, compile, run, tool } from "./new-user.js";
import { tarball } from "./tarballs.js";

test("every package loads and type-checks, and the command finds a third party's delegate", () => {
  const names = packagesWithSource.map(({ manifest }) => manifest.name);
  const typed = `${names.map((name, index) => `export * as p${index} from "${name}";`).join("\n")}
    import { PropertyHelper } from "@propertyhelper/core";
    import { antPreset } from "@propertyhelper/preset-ant";
    export const text: string = new PropertyHelper({ delegates: [antPreset()] }).expand("");
    // @ts-expect-error: the types are real, not any
    new PropertyHelper({ delegates: 1 });`;
  const project = folder({
    "package.json": "{}",
    "a.mts": typed,
    "a.cts": typed,
    "third/package.json":
      '{ "name": "third", "version": "1.0.0", "type": "module", "exports": "./index.js" }',
    "third/index.js": readFileSync(join(root, "examples/evaluator.js")),
    "propertyhelper.config.json":
      '{ "delegates": ["@propertyhelper/preset-ant", "@propertyhelper/local-properties", "third"], "properties": { "a": "x" } }',
  });
  run(project, "npm", "install", "--install-links", "./third", ...packages.map(({ name }) => tarball(name)));

  const compare = `for (const name of ${JSON.stringify(names)}) import(name).then((esm) => console.log(
    Object.keys(esm).length > 0 && String(Object.keys(esm).sort()) === String(Object.keys(require(name)).sort())))`;
  expect(run(project, "node", "--no-experimental-require-module", "-e", compare)).toBe(
    "true\n".repeat(names.length),
  );
  compile(project, "--noEmit --module nodenext a.mts a.cts");
  compile(project, "--noEmit --module preserve --moduleResolution bundler a.mts a.cts");
  expect(run(project, join(project, "node_modules/.bin/propertyhelper"), "get", "upper:a")).toBe("X\n");
});

test.each(packages)("publint and arethetypeswrong accept $name", ({ name }) => {
  // The example package is a part of the manual, and publint would take it for a module.
  const unpacked = folder();
  run(unpacked, "tar", "-xf", tarball(name), "--exclude", "package/examples");
  const options = ["--pack", "false", "--strict", "--level", "warning"];
  expect(run(unpacked, tool("publint"), "run", "package", ...options)).toContain("All good");
  run(root, tool("attw"), tarball(name), "--quiet");
  expect(run(root, "tar", "-tf", tarball(name))).toMatch(/package\/LICENSE/);
});

test.each(packages)("the links in the installed $name lead somewhere", ({ name }) => {
  const unpacked = folder();
  run(unpacked, "tar", "-xf", tarball(name));
  expect(brokenLinks(join(unpacked, "package"))).toEqual([]);
});

describe("the package propertyhelper", () => {
  function install(files) {
    const project = folder({ "package.json": "{}", ...files });
    run(project, "npm", "install", tarball("propertyhelper"));
    return project;
  }

  test("needs none of the others, even for a config that names them", () => {
    const project = install({
      "propertyhelper.config.json": JSON.stringify({
        delegates: ["@propertyhelper/preset-ant", "@propertyhelper/evaluator-stringops"],
        tasks: ["@propertyhelper/tasks-contrib"],
        files: ["a.yml"],
      }),
      "a.yml": "a: ${b:-1}",
    });
    expect(readdirSync(join(project, "node_modules"))).not.toContain("@propertyhelper");
    expect(run(project, join(project, "node_modules/.bin/propertyhelper"), "get", "a")).toBe("1\n");
    const script =
      'require("propertyhelper").loadConfig().then(({ helper }) => console.log(helper.expand("${a}")))';
    expect(run(project, "node", "-e", script)).toBe("1\n");
  });

  test("works with a third party's delegate that is written on core", () => {
    const project = install({
      "third.mts": `import { type PropertyEvaluator, PropertyError, UNSET } from "@propertyhelper/core";
        export const third: PropertyEvaluator = { name: "third", async evaluate(name, helper) {
          if (name === "bad") throw new PropertyError("MINE", "Refused.");
          return name === "hidden" ? UNSET : name === "upper" ? String(helper.getProperty("a")).toUpperCase() : undefined;
        } };`,
      "main.mts": `import { antPreset, PropertyError, PropertyHelper } from "propertyhelper";
        import { third } from "./third.mjs";
        const helper = new PropertyHelper({ delegates: [antPreset(), third], properties: { a: "x", hidden: 1 } });
        console.log(await helper.expandAsync("\${upper} \${hidden}"));
        await helper.expandAsync("\${bad}").catch((error) => console.log(error instanceof PropertyError && error.code));`,
    });
    run(project, "npm", "install", tarball("core"));
    compile(project, "--module nodenext main.mts");
    expect(run(project, "node", "main.mjs")).toBe("X ${hidden}\nMINE\n");
  });
});

test.each([
  ["evaluator-filters", "filtersEvaluator", "a | upper", "X"],
  ["evaluator-file", "fileEvaluator", "file:secret", "s3cret"],
])("%s works with nothing beside it but the core", (name, factory, property, expected) => {
  const project = folder({ "package.json": "{}", secret: "s3cret\n" });
  run(project, "npm", "install", tarball("core"), tarball(name));
  const modules = join(project, "node_modules");
  expect(readdirSync(modules).filter((it) => !it.startsWith("."))).toEqual(["@propertyhelper"]);
  expect(readdirSync(join(modules, "@propertyhelper"))).toEqual(["core", name]);
  const script = `import { PropertyHelper } from "@propertyhelper/core";
    import { ${factory} } from "@propertyhelper/${name}";
    console.log(new PropertyHelper({ delegates: ${factory}(), properties: { a: "x" } }).getProperty("${property}"));`;
  expect(run(project, "node", "--input-type=module", "-e", script)).toBe(`${expected}\n`);
});
