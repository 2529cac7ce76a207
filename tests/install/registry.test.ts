import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { packages } from "../../scripts/packages.js";
import { folder } from "../fixtures.js";
import { env, lastingFolder, run, snapshot } from "./new-user.js";

/** The last line of Verdaccio that runs on Node 20. */
const VERDACCIO = "verdaccio@6.2.4";

const home = lastingFolder();
const clone = lastingFolder();
let registry: ReturnType<typeof spawn>;
let url: string;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a registry that knows only our packages, and asks no other. */
async function startRegistry() {
  url = `http://127.0.0.1:${await freePort()}/`;
  const open = { access: "$all", publish: "$all" };
  const config = {
    storage: "./storage",
    listen: url,
    web: { enable: false },
    auth: { htpasswd: { file: "./htpasswd" } },
    uplinks: {},
    packages: { "@propertyhelper/*": open, propertyhelper: open },
    log: { type: "stdout", level: "error" },
  };
  writeFileSync(join(home, "config.yaml"), JSON.stringify(config));
  const args = ["--yes", VERDACCIO, "--config", "config.yaml"];
  registry = spawn("npx", args, { cwd: home, env, detached: true, stdio: ["ignore", "ignore", "inherit"] });
  await vi.waitFor(() => fetch(`${url}-/ping`), { timeout: 300_000, interval: 500 });
}

const npmrc = () => `@propertyhelper:registry=${url}\n${url.replace("http:", "")}:_authToken=unused\n`;

beforeAll(async () => {
  await startRegistry();
  snapshot(clone);
  // The steps of a release, as docs/architecture.md gives them.
  writeFileSync(join(clone, ".changeset/trial.md"), '---\n"@propertyhelper/core": patch\n---\n\nA trial.\n');
  run(clone, "npm", "run", "build");
  run(clone, "npx", "changeset", "version");
  run(clone, "npm", "run", "tarballs");
  appendFileSync(join(clone, ".npmrc"), npmrc());
  for (const name of readdirSync(join(clone, "tarballs")))
    run(clone, "npm", "publish", `./tarballs/${name}`, "--registry", url);
});

afterAll(() => void (registry && process.kill(-registry.pid)));

const released = () => JSON.parse(readFileSync(join(clone, "packages/core/package.json"), "utf8")).version;

test("a release publishes every package, at one new version", async () => {
  expect(released()).not.toBe(packages[0].manifest.version);
  for (const { manifest } of packages) {
    const { versions } = await (await fetch(url + manifest.name.replace("/", "%2f"))).json();
    expect(Object.keys(versions)).toEqual([released()]);
    expect(JSON.stringify(versions)).not.toContain("workspace:");
  }
});

describe.each(["npm", "pnpm"])("%s", (manager) => {
  function install(names, files = {}) {
    const project = folder({ "package.json": "{}", ".npmrc": npmrc(), ...files });
    run(project, manager, "add", ...names.map((name) => `@propertyhelper/${name}`));
    return project;
  }
  const print = (project, script) => run(project, "node", "--input-type=module", "-e", script);

  test("core and one expander bring in nothing else", () => {
    const project = install(["core", "expander-shell"]);
    const script = `import { PropertyHelper } from "@propertyhelper/core";
      import shell from "@propertyhelper/expander-shell";
      console.log(new PropertyHelper({ delegates: shell() }).expand("\${A:-1}"))`;
    expect(print(project, script)).toBe("1\n");
    const installed = readdirSync(join(project, "node_modules"), { recursive: true })
      .filter((path) => path.endsWith("package.json"))
      .map((path) => JSON.parse(readFileSync(join(project, "node_modules", path), "utf8")).name);
    expect(new Set(installed)).toEqual(new Set(["@propertyhelper/core", "@propertyhelper/expander-shell"]));
  });

  test.each(packages.filter(({ manifest }) => manifest.name.startsWith("@")))(
    "$name installs alone, and loads",
    ({ name, manifest }) => {
      const script = `console.log(Object.keys(await import("${manifest.name}")).length > 0)`;
      expect(print(install([name]), script)).toBe("true\n");
    },
  );

  test("dotenv alone reads a file", () => {
    const project = install(["dotenv"], { ".env": "HOST=db\nURL=//$HOST" });
    expect(print(project, 'import "@propertyhelper/dotenv/config"; console.log(process.env.URL)')).toBe(
      "//db\n",
    );
  });

  test("cli alone gives the command, with every library that it loads late", () => {
    const project = install(["cli"], {
      "a.yml": "a: ${b:-1}",
      "build.xml": "<project><echo>${a}</echo></project>",
    });
    const command = (...args) => run(project, join(project, "node_modules/.bin/propertyhelper"), ...args);
    expect(command("run", "-p", "a.yml", "--use", "stringops")).toBe("1\n");
    expect(command("--version")).toBe(`${released()}\n`);
  });
});
