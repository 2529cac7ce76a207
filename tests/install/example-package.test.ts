import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packages } from "../../scripts/packages.js";
import { folder, root } from "../fixtures.js";
import { compile, lastingFolder, run } from "./new-user.js";
import { tarball } from "./tarballs.js";

const EXAMPLE = "propertyhelper-syntax-pkg-config";
const copy = lastingFolder();
const typesOnly = lastingFolder();

/** No registry has our packages, so each stands for its tarball. */
const tarballsOf = (names) => Object.fromEntries(names.map((it) => [it, `file:${tarball(basename(it))}`]));
const singles = packages.map(({ manifest }) => manifest.name).filter((name) => name.startsWith("@"));
const packed = (path) =>
  `file:${join(
    path,
    readdirSync(path).find((name) => name.endsWith(".tgz")),
  )}`;

beforeAll(() => {
  const filter = (path) => !/^(node_modules|dist)$|\.tgz$/.test(basename(path));
  cpSync(join(root, "examples/syntax-package"), copy, { recursive: true, filter });
  run(
    copy,
    "npm",
    "install",
    "--save-dev",
    ...["core", "explain", "resolve", "secrets", "testkit"].map(tarball),
  );
  run(copy, "npm", "pack");

  // The manual's other way: a plugin that imports no value of ours, and has the core as an optional peer.
  const core = "@propertyhelper/core";
  const peer = { peerDependencies: { [core]: "*" }, peerDependenciesMeta: { [core]: { optional: true } } };
  const upper = { name: "upper", version: "1.0.0", type: "module", exports: "./index.js", ...peer };
  writeFileSync(join(typesOnly, "package.json"), JSON.stringify(upper));
  cpSync(join(root, "examples/evaluator.js"), join(typesOnly, "index.js"));
  run(typesOnly, "npm", "pack");
});

test("the example passes its own test", () => {
  expect(run(copy, "npm", "test", "--", "--reporter=json")).toContain('"numPassedTests":3');
});

describe.each(["npm", "pnpm"])("with %s", (manager) => {
  test.each(["propertyhelper", "@propertyhelper/cli"])("a syntax and a delegate run beside %s", (host) => {
    const isWhole = host === "propertyhelper";
    const overrides = isWhole ? {} : tarballsOf(singles);
    const hosts = tarballsOf(isWhole ? [host] : [host, "@propertyhelper/core", "@propertyhelper/config"]);
    const library = isWhole ? host : "@propertyhelper/config";
    const project = folder({
      "package.json": JSON.stringify({
        dependencies: { ...hosts, [EXAMPLE]: packed(copy), upper: packed(typesOnly) },
        ...(manager === "npm" ? { overrides } : { pnpm: { overrides } }),
      }),
      "propertyhelper.config.json": JSON.stringify({
        syntax: [EXAMPLE, { definePrefix: true }],
        delegates: ["upper"],
      }),
      "lib/pkgconfig/tea.pc": "prefix=/usr\nlibdir=${prefix}/lib\nName: tea\nloud=${upper:Name}\n",
      "main.mts": `import { loadConfig } from "${library}";
        import pkgConfig from "${EXAMPLE}";
        const { helper } = await loadConfig({ syntax: pkgConfig(), files: ["lib/pkgconfig/tea.pc"] });
        console.log(helper.expand("\${libdir}"));
        // @ts-expect-error: the types are real, not any
        pkgConfig().claims = 1;`,
    });
    run(project, manager, "install");
    expect(readdirSync(join(project, "node_modules")).includes("@propertyhelper")).toBe(!isWhole);
    const bin = join(project, "node_modules/.bin/propertyhelper");
    const command = (args) => run(project, bin, ...args.split(" "));

    expect(command("get libdir -p lib/pkgconfig/tea.pc")).toBe(`${project}/lib\n`);
    expect(command("get loud -p lib/pkgconfig/tea.pc")).toBe("TEA\n");
    expect(JSON.parse(command("check . --json")).problems).toEqual([]);
    expect(() => command(`list --syntax ${EXAMPLE}={"definePrefx":true}`)).toThrow(
      'did you mean "definePrefix"',
    );

    // The warning and the error are made by the example's own copy of PropertyError.
    writeFileSync(join(project, "bad.pc"), "prefix=/usr\nlibdir=${prefx}/lib\nstray\nopen=${prefix\n");
    expect(() => command("check .")).toThrow(/bad\.pc:2:8: error: .*did you mean "prefix"/);
    expect(() => command("check .")).toThrow(/bad\.pc:3: warning: This line is skipped/);
    expect(() => command("check .")).toThrow(/bad\.pc:4:6: error: This placeholder has no "\}"/);

    compile(project, "--module nodenext main.mts");
    expect(run(project, "node", "main.mjs")).toBe("/usr/lib\n");
  });
});

test("a syntax and a delegate that are typed from the single packages compile against propertyhelper", () => {
  const typed = `import type { PlaceholderExpander, PropertyEvaluator } from "@propertyhelper/core";
    import type { Syntax } from "@propertyhelper/resolve";
    import * as whole from "propertyhelper";
    declare const syntax: Syntax, evaluator: PropertyEvaluator, expander: PlaceholderExpander, own: whole.Syntax;
    whole.loadConfig({ syntax, use: [evaluator] });
    whole.defineConfig({ syntax, delegates: [expander] });
    whole.checkSyntax(syntax);
    new whole.PropertyHelper({ delegates: [syntax.delegates, evaluator, expander] });
    export const back: Syntax = own;`;
  const dependencies = tarballsOf(["propertyhelper", "@propertyhelper/core", "@propertyhelper/resolve"]);
  const manifest = JSON.stringify({ dependencies, overrides: tarballsOf(singles) });
  const project = folder({ "package.json": manifest, "a.mts": typed, "a.cts": typed });
  run(project, "npm", "install");
  expect(compile(project, "--noEmit --module nodenext a.mts a.cts")).toBe("");
});
