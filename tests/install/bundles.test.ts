import { readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { packages, packagesWithSource } from "../../scripts/packages.js";
import { folder } from "../fixtures.js";
import { section } from "../manual.js";
import { lastingFolder, run } from "./new-user.js";
import { tarball } from "./tarballs.js";

const JEST = ["jest@30.5.2", "jest-environment-jsdom@30.5.2"];

const project = lastingFolder();
beforeAll(() => {
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", ...JEST, ...packages.map(({ name }) => tarball(name)));
});

const names = packagesWithSource.map(({ manifest }) => manifest.name);

/** Microsoft's libraries under it require Node's modules, and give jsdom their build for browsers. */
const SERVER = "@propertyhelper/language-server";
const namesButServer = names.filter((name) => name !== SERVER);

/** The line that gets names from a package, in each kind of source. */
const TAKE = {
  import: (list, from) => `import { ${list} } from "${from}";`,
  require: (list, from) => `const { ${list} } = require("${from}");`,
};
const kinds = Object.keys(TAKE).flatMap((source) => ["cjs", "esm"].map((format) => ({ source, format })));

/** Bundles a program into a folder that has `files`, and no node_modules. */
async function bundle(contents, options, files = {}) {
  const cwd = folder(files);
  const outfile = join(cwd, options.format === "esm" ? "out.mjs" : "out.cjs");
  const { metafile, warnings } = await build({
    stdin: { contents, resolveDir: project },
    absWorkingDir: project,
    platform: "node",
    bundle: true,
    metafile: true,
    logLevel: "silent",
    outfile,
    ...options,
  });
  expect(warnings).toEqual([]);
  const [{ inputs }] = Object.values(metafile.outputs);
  const kept = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  return { cwd, outfile, kept, print: () => run(cwd, "node", outfile) };
}

const FILES = {
  ".env": "A=env",
  "a.json": '{ "a": "json" }',
  "a.yml": "a: yaml",
  "a.xml": '<properties><entry key="a">xml</entry></properties>',
  "a.properties": Buffer.from("a=\xe4\xe0", "latin1"),
  "propertyhelper.config.json": '{ "files": ["a.yml"], "properties": { "b": "${a} config" } }',
};
const READS_ALL = `(async () => {
  for (const file of ["a.json", "a.yml", "a.xml"]) console.log((await readPropertyFile(file))[0].value);
  console.log((await readPropertyFile("a.properties", { encoding: "windows-1251" }))[0].value);
  console.log((await loadEnv()).values.A, (await loadConfig()).helper.expand("\${b}"));
})();`;
const ALL_READ = "json\nyaml\nxml\nда\nenv yaml config\n";

describe.each(kinds)("a server with $source, bundled as $format", ({ source, format }) => {
  const take = TAKE[source];
  // esbuild leaves a `require` of Node's modules in an ESM bundle, where every CommonJS program needs this line.
  const js =
    'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);';
  const options = source === "require" && format === "esm" ? { format, banner: { js } } : { format };

  test.each([
    ["the one package", take("loadConfig, loadEnv, readPropertyFile", "propertyhelper")],
    [
      "single packages",
      take("loadConfig", "@propertyhelper/config") +
        take("loadEnv", "@propertyhelper/dotenv") +
        take("readPropertyFile", "@propertyhelper/property-files"),
    ],
  ])("reads every format from %s", async (_name, head) => {
    expect((await bundle(head + READS_ALL, options, FILES)).print()).toBe(ALL_READ);
  });

  test.each(["propertyhelper/dotenv", "@propertyhelper/dotenv"])(
    "is small with loadEnv of %s",
    async (from) => {
      const program = `${take("loadEnv", from)} loadEnv().then(() => console.log(process.env.A));`;
      const { outfile, print, kept } = await bundle(program, { format }, FILES);
      expect(print()).toBe("env\n");
      expect(kept.filter((path) => /libraries|node_modules\/(?!@?propertyhelper)/.test(path))).toEqual([]);
      expect(statSync(outfile).size).toBeLessThan(200_000);
    },
  );

  test("loads a delegate with loadHelper, and no library", async () => {
    const program = `${take("loadHelper", "@propertyhelper/loader")} loadHelper().then((helper) => console.log(helper.getProperty("a")));`;
    const files = {
      "propertyhelper.config.json": '{ "delegates": ["./mine.mjs"] }',
      "mine.mjs": 'export default { name: "mine", evaluate: () => "mine" };',
    };
    expect((await bundle(program, options, files)).print()).toBe("mine\n");
  });

  test("loads a TypeScript config, with jiti left outside", async () => {
    const program = `${take("loadConfig", "propertyhelper")} loadConfig().then(({ helper }) => console.log(helper.expand("\${a}")));`;
    const files = { "propertyhelper.config.ts": "export default { properties: { a: 'typed' as string } };" };
    const { cwd, print } = await bundle(program, { ...options, external: ["jiti"] }, files);
    expect(print).toThrow(/mark jiti as external and install it/);
    symlinkSync(join(project, "node_modules"), join(cwd, "node_modules"));
    expect(print()).toBe("typed\n");
  });
});

test.each(namesButServer)(
  "an ESM bundle of all of %s loads, and leaves nothing to be required later",
  async (name) => {
    const program = `import * as all from "${name}"; console.log(Object.keys(all).length > 0);`;
    const { outfile, print } = await bundle(program, { format: "esm", external: ["jiti"] });
    expect(print()).toBe("true\n");
    expect(readFileSync(outfile, "utf8")).not.toMatch(/Dynamic require of|\brequire\d*\("/);
  },
);

test("a CommonJS bundle of the language server loads", async () => {
  const program = `import { startServer } from "${SERVER}"; console.log(typeof startServer);`;
  expect((await bundle(program, { format: "cjs", external: ["jiti"] })).print()).toBe("function\n");
});

test.each(["@propertyhelper/cli", "propertyhelper"])(
  "main of %s, unbundled, still finds the server",
  (name) => {
    const program = `import { main } from "${name}"; process.stdout.write(String(await main(["lsp"]))); process.exit();`;
    expect(run(project, "node", "--input-type=module", "-e", program)).toBe("0");
  },
);

const portable = packages.filter(({ name }) =>
  new RegExp(`^\\| \\[${name}\\](?!.*\\(Node)`, "m").test(section("docs/packages.md")),
);

test.each(portable)(
  "$name, which the manual does not mark Node, is there in a browser",
  async ({ folder, manifest }) => {
    const program = `import * as alone from "${manifest.name}"; import * as whole from "propertyhelper";
    console.log(Object.keys(alone).filter((name) => !(name in whole) && !/^(default|optionTypes)$/.test(name)).join());`;
    const lacking =
      (await bundle(program, { format: "esm", platform: "browser" })).print().match(/\w+/g) ?? [];
    // An internal export is not among the declarations.
    const declared = readFileSync(join(folder, "dist/index.d.ts"), "utf8").match(/\w+/g);
    expect(lacking.filter((name) => declared.includes(name))).toEqual([]);
  },
);

describe("a bundle of the package propertyhelper", () => {
  const use = 'console.log(new PropertyHelper({ delegates: shellExpander() }).expand("${A:-1}"));';

  test.each(["browser", "node"])("for %s has only what is imported", async (platform) => {
    const program = TAKE.import("PropertyHelper, shellExpander", "propertyhelper") + use;
    const { kept, print } = await bundle(program, { format: "esm", platform });
    const folders = kept.map((path) => dirname(path).replace("node_modules/propertyhelper/dist", "."));
    expect(new Set(folders)).toEqual(new Set([".", "./core", "./expander-shell"]));
    expect(print()).toBe("1\n");
  });

  test.each([{}, { conditions: ["production"] }])(
    "can be required for a browser, with %j",
    async (options) => {
      const program = TAKE.require("PropertyHelper, shellExpander", "propertyhelper") + use;
      expect((await bundle(program, { format: "iife", platform: "browser", ...options })).print()).toBe(
        "1\n",
      );
    },
  );
});

test.each(["jsdom", "node"])(
  "Jest, in its environment %s, requires every package and reads every format",
  (environment) => {
    const required = environment === "node" ? names : namesButServer;
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(project, name), content);
    writeFileSync(
      join(project, "all.test.js"),
      `test.each(${JSON.stringify(required)})("%s", (name) => expect(Object.keys(require(name))).not.toEqual([]));
    test("reads", async () => {
      const { antPreset, loadConfig, loadEnv, PropertyHelper, readPropertyFile } = require("propertyhelper");
      const lines = [];
      const console = { log: (...words) => lines.push(words.join(" ") + "\\n") };
      await ${READS_ALL}
      expect(lines.join("")).toBe(${JSON.stringify(ALL_READ)});
      const slow = { name: "slow", evaluate: async (name) => name.toUpperCase() };
      expect(await new PropertyHelper({ delegates: [antPreset(), slow] }).expandAsync("\${a}")).toBe("A");
    });`,
    );
    const report = JSON.parse(run(project, "npx", "jest", "--json", "--no-cache", `--env=${environment}`));
    expect(report.numPassedTests).toBe(required.length + 1);
  },
);
