import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { section } from "../manual.js";
import { lastingFolder, run } from "./new-user.js";
import { tarball } from "./tarballs.js";

const RUNTIMES = { bun: "1.5.0", deno: "2.9.6", workerd: "1.20261211.1" };

/** What needs no disk: a template, an async evaluator, and a text of YAML. */
const PORTABLE = `import { antPreset, parsePropertyText, PropertyHelper } from "propertyhelper";
  async function portable() {
    const slow = { name: "slow", prefix: "up:", evaluate: async (name) => name.slice(3).toUpperCase() };
    const helper = new PropertyHelper({ delegates: [antPreset(), slow] });
    const [{ value }] = await parsePropertyText("a: yaml", { format: "yaml" });
    return helper.compile("\${a}").render({ a: value }) + (await helper.expandAsync(" \${up:async}"));
  }`;

const FILES = {
  "package.json": "{}",
  "app.env": "HOST=db\nURL=//$HOST",
  "a.json": '{ "a": "json" }',
  "propertyhelper.config.ts": "export default { files: ['a.json' as string] };",
  "main.mjs": `${PORTABLE}
    import { loadConfig, loadEnv } from "propertyhelper";
    await loadEnv({ files: ["app.env"] });
    console.log(await portable(), process.env.URL, (await loadConfig()).helper.expand("\${a}"));`,
  "worker.mjs": `${PORTABLE}
    export default { async test() { console.log(await portable()); } };`,
  "worker.capnp": `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "main", esModule = embed "bundle.mjs")], compatibilityDate = "2024-01-01"))]);`,
};

const project = lastingFolder();
beforeAll(() => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(project, name), text);
  const runtimes = Object.entries(RUNTIMES).map((pair) => pair.join("@"));
  run(project, "npm", "install", tarball("propertyhelper"), ...runtimes);
});

test.each([
  ["bun", ["bun"]],
  ["deno", ["deno", "run", "--allow-all"]],
])("%s runs the library and the command", (_name, runtime) => {
  const start = (...args) => run(project, "env", "DENO_NO_UPDATE_CHECK=1", "npx", ...runtime, ...args);
  expect(start("main.mjs")).toBe("yaml ASYNC //db json\n");
  const bin = "node_modules/propertyhelper/dist/cli/bin/propertyhelper.cjs";
  expect(start(bin, "get", "a")).toBe("json\n");
  expect(start(bin, "exec", "-p", "app.env", "--", "printenv", "URL")).toBe("//db\n");
});

test("workerd runs the part for browsers, without its Node compatibility", async () => {
  const conditions = ["workerd", "worker", "browser"];
  const options = { entryPoints: ["worker.mjs"], outfile: "bundle.mjs", format: "esm", conditions };
  await build({ ...options, absWorkingDir: project, bundle: true });
  expect(run(project, "sh", "-c", "npx workerd test worker.capnp 2>&1")).toContain("yaml ASYNC");
});

test("the manual names the versions that ran", () => {
  for (const version of Object.values(RUNTIMES)) expect(section("docs/runtimes.md")).toContain(version);
});
