import { execFile } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { COPIED } from "../../scripts/libraries.js";
import { PINNED_TO_CORE, packages, packagesWithSource } from "../../scripts/packages.js";
import { folder } from "../fixtures.js";
import { startRegistry } from "./local-registry.js";
import { env, lastingFolder, pathWithNpm, run, snapshot } from "./new-user.js";

const home = lastingFolder();
const clone = lastingFolder();
let registry: Awaited<ReturnType<typeof startRegistry>>;

const read = (path) => readFileSync(join(clone, path), "utf8");
const released = () => JSON.parse(read("packages/core/package.json")).version;
const npmrc = () => `@propertyhelper:registry=${registry.url}\n`;

/**
 * Runs the release. It can publish to no other registry, whatever the script does: the manifests name this one, and
 * npm, which publishes nowhere without a login, is given none but the one for this.
 */
function release(PATH = env.PATH) {
  const { doorUrl } = registry;
  const [userconfig, globalconfig] = [join(home, "user.npmrc"), join(home, "global.npmrc")];
  writeFileSync(userconfig, `${doorUrl.replace("http:", "")}:_authToken=unused\n`);
  writeFileSync(globalconfig, "");
  for (const { name } of packages) {
    const path = `packages/${name}/package.json`;
    const manifest = JSON.parse(read(path));
    manifest.publishConfig.registry = doorUrl;
    writeFileSync(join(clone, path), `${JSON.stringify(manifest, null, 2)}\n`);
  }
  const others = Object.entries(env).filter(
    ([name]) => !/^npm_config_userconfig|^ACTIONS_ID_TOKEN/i.test(name),
  );
  const settings = { PATH, npm_config_userconfig: userconfig, npm_config_globalconfig: globalconfig };
  const options = { cwd: clone, env: { ...Object.fromEntries(others), ...settings } };
  return new Promise((resolve) =>
    execFile("npm", ["run", "release", "--", "--registry", doorUrl], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
}

/** The manifests that the registry has, of every version. */
async function published() {
  const found = [];
  for (const { manifest } of packages) {
    // While an install blocks this process, the registry would close a kept connection unnoticed.
    const headers = { connection: "close" };
    const response = await fetch(registry.url + manifest.name.replace("/", "%2f"), { headers });
    const { versions = {} } = await response.json();
    found.push(...Object.values(versions));
  }
  return found;
}

beforeAll(async () => {
  registry = await startRegistry();
  snapshot(clone);
  for (const name of readdirSync(join(clone, ".changeset")))
    if (name.endsWith(".md")) rmSync(join(clone, ".changeset", name));
  writeFileSync(join(clone, ".changeset/trial.md"), '---\n"@propertyhelper/core": minor\n---\n\nA trial.\n');
  run(clone, "npm", "run", "build");
});

describe("a release", () => {
  const before = packages[0].manifest.version;

  test("stops at an advisory against a bundled library, before it changes anything", async () => {
    const advisory = { id: 1, title: "A trial advisory", url: "", severity: "low", vulnerable_versions: "*" };
    registry.advisories = { isexe: [advisory] };
    const { status, output } = await release();
    registry.advisories = {};
    expect(output).toMatch(/A trial advisory.*The audit of the bundled libraries failed/s);
    expect(Object.keys(registry.audited)).toEqual(expect.arrayContaining(COPIED));
    expect([status, released(), await published()]).toEqual([1, before, []]);
  });

  test("that stops halfway leaves only what can be installed", async () => {
    registry.uploadsLeft = 20;
    const { status, output } = await release();
    registry.uploadsLeft = Infinity;
    expect(output).toContain("Run the release again");
    const there = await published();
    expect([status, there.length]).toEqual([1, 20]);
    const needed = there.flatMap((it) => Object.keys({ ...it.dependencies, ...it.peerDependencies }));
    const own = needed.filter((name) => name.startsWith("@propertyhelper/"));
    expect(there.map(({ name }) => name)).toEqual(expect.arrayContaining(own));
  });

  test("goes on from there with npm 12", async () => {
    registry.uploadsLeft = 10;
    const { output } = await release(pathWithNpm(12));
    registry.uploadsLeft = Infinity;
    expect(output).toContain("Run the release again");
    expect(await published()).toHaveLength(30);
  });

  test("publishes the rest with npm 11, after a new build, all at the next version", async () => {
    rmSync(join(clone, "node_modules/.built"));
    const { status, output } = await release(pathWithNpm(11));
    expect(output).toContain(`${packages.length - 30} of them just now`);
    const [major, minor] = before.split(".").map(Number);
    const next = `${major}.${minor + 1}.0`;
    const there = await published();
    expect([status, ...there.map(({ version }) => version)]).toEqual([0, ...packages.map(() => next)]);
    expect(JSON.stringify(there)).not.toContain("workspace:");
    const pinned = there.filter((it) => it.peerDependencies?.["@propertyhelper/core"] === next);
    expect(pinned.map(({ name }) => basename(name))).toEqual(PINNED_TO_CORE);

    expect(JSON.parse(read("package.json")).version).toBe(next);
    const example = JSON.parse(read("examples/syntax-package/package.json"));
    expect(example.devDependencies).toMatchObject({ "@propertyhelper/core": `^${next}`, tsup: "~8.5.0" });
    expect(
      read("CHANGELOG.md")
        .match(/^(## .*|- A trial\.)$/gm)
        .slice(0, 3),
    ).toEqual([`## ${next}`, "- A trial.", `## ${before}`]);
    expect(run(clone, "git", "ls-files", "--others", "--exclude-standard")).toBe("");
  });

  test("refuses a change that has no changeset", async () => {
    writeFileSync(join(clone, "packages/core/README.md"), "Changed.");
    const { status, output } = await release();
    expect([status, output]).toEqual([
      1,
      expect.stringContaining("is already published with other contents"),
    ]);
  });
});

/** The bytes of the files in a project's node_modules, by their paths. */
function installedFiles(project) {
  const files = new Map();
  function enter(path) {
    const stats = lstatSync(path);
    if (stats.isDirectory()) for (const name of readdirSync(path)) enter(join(path, name));
    else if (stats.isFile()) files.set(path, stats.size);
  }
  enter(join(project, "node_modules"));
  return files;
}

const bytesIn = (project) => [...installedFiles(project).values()].reduce((sum, size) => sum + size, 0);

const namesIn = (project) =>
  [...installedFiles(project).keys()]
    .filter((path) => basename(path) === "package.json")
    .map((path) => JSON.parse(readFileSync(path, "utf8")).name)
    .sort();

test.each(["@propertyhelper/cli", "propertyhelper"])(
  "%s installs under 10 MB, with the notices of each library that it holds",
  async (name) => {
    const project = folder({ "package.json": "{}", ".npmrc": npmrc() });
    const { dist } = (await published()).find((it) => it.name === name);
    run(project, "npm", "install", name.startsWith("@") ? name : dist.tarball);
    expect(bytesIn(project)).toBeLessThan(10_000_000);
    const notices = [...installedFiles(project).keys()].filter((path) => path.endsWith(".notices.txt"));
    expect(notices.map((path) => basename(path, ".notices.txt")).sort()).toEqual(
      // The loader has its own copy of this one.
      [...COPIED, "jsonc-parser"].sort(),
    );
  },
);

function install(manager, names, files = {}) {
  const project = folder({ "package.json": "{}", ".npmrc": npmrc(), ...files });
  run(project, manager, "add", ...names.map((name) => `@propertyhelper/${name}`));
  return project;
}
const print = (project, script) => run(project, "node", "--input-type=module", "-e", script);

// With npm, a package could reach a dependency that it does not declare.
test.each(packagesWithSource.filter(({ manifest }) => manifest.name.startsWith("@")))(
  "$name installs alone with pnpm, and loads",
  ({ name, manifest }) => {
    const script = `console.log(Object.keys(await import("${manifest.name}")).length > 0)`;
    expect(print(install("pnpm", [name]), script)).toBe("true\n");
  },
);

describe.each(["npm", "pnpm"])("%s", (manager) => {
  test("core and one expander bring in nothing else", () => {
    const project = install(manager, ["core", "expander-shell"]);
    const script = `import { PropertyHelper } from "@propertyhelper/core";
      import shell from "@propertyhelper/expander-shell";
      console.log(new PropertyHelper({ delegates: shell() }).expand("\${A:-1}"))`;
    expect(print(project, script)).toBe("1\n");
    expect(namesIn(project)).toEqual(["@propertyhelper/core", "@propertyhelper/expander-shell"]);
  });

  test("the loader with three delegates is five packages, under 900 kB", () => {
    const picked = ["core", "evaluator-env", "expander-delimited", "expander-shell", "loader"];
    const config = {
      delegates: [
        "shell",
        ["@propertyhelper/expander-delimited", { open: "{{", close: "}}" }],
        ["env", { env: { A: "a" } }],
      ],
      properties: { url: "//$host/{{env.A}}", host: "db" },
    };
    const project = install(manager, picked, { "propertyhelper.config.json": JSON.stringify(config) });
    const use = 'loadHelper().then((helper) => console.log(helper.expand("$url")))';
    expect(print(project, `import { loadHelper } from "@propertyhelper/loader"; ${use}`)).toBe("//db/a\n");
    const required = `require("@propertyhelper/loader").${use}`;
    expect(run(project, "node", "--no-experimental-require-module", "-e", required)).toBe("//db/a\n");
    expect(namesIn(project)).toEqual(picked.map((name) => `@propertyhelper/${name}`));
    expect(bytesIn(project)).toBeLessThan(900_000);
  });

  test("dotenv alone reads a file", () => {
    const project = install(manager, ["dotenv"], { ".env": "HOST=db\nURL=//$HOST" });
    expect(print(project, 'import "@propertyhelper/dotenv/config"; console.log(process.env.URL)')).toBe(
      "//db\n",
    );
  });

  test("cli alone gives the command, with every library that it loads late", () => {
    const project = install(manager, ["cli"], {
      "a.yml": "a: ${b:-1}",
      "sub/compose.yaml": "name: ${A:-a}",
      "build.xml": "<project><echo>${a}</echo></project>",
    });
    const command = (...args) => run(project, join(project, "node_modules/.bin/propertyhelper"), ...args);
    expect(command("run", "-p", "a.yml", "--use", "stringops")).toBe("1\n");
    expect(command("check", "--json", "sub")).toContain('"problems"');
    expect(command("--version")).toBe(`${released()}\n`);
  });
});
