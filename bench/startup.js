import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { join, relative } from "node:path";
import { antJar } from "./ant.js";
import { atLeast, atMost, median, table } from "./measure.js";
import { bin, here, scratch, times } from "./scratch.js";

// Extra certificates slow every start of Node alike, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function once([command, args, expected]) {
  const start = performance.now();
  const { stdout, status } = spawnSync(command, args, { env, cwd: here("."), encoding: "utf8" });
  assert(status === 0 && stdout.includes(expected), `${command} ${args.join(" ")} failed`);
  return performance.now() - start;
}

/** The median milliseconds of two commands that take turns. */
function pair(rounds, ...commands) {
  const runs = times(rounds, () => commands.map(once));
  return commands.map((_, index) => median(runs.map((run) => run[index])));
}

export function startup() {
  const file = scratch("small.properties", "host=db\nurl=https://${host}/\n");
  const build = scratch(
    "build.xml",
    `<project default="a"><property file="${file}"/><target name="a"><echo>\${url}</echo></target></project>`,
  );
  const node = process.execPath;
  const [get, bare] = pair(
    101,
    [node, [bin, "get", "url", "-p", file], "https://db/"],
    [node, ["-e", "0"], ""],
  );
  // RELEASE is a built clone of the last release.
  const released = process.env.RELEASE && join(process.env.RELEASE, relative(here(".."), bin));
  const [now, before] = released
    ? pair(201, ...[bin, released].map((it) => [node, [it, "get", "url", "-p", file], "https://db/"]))
    : [];
  const [run, ant] = antJar()
    ? pair(15, [node, [bin, "run", "-f", build], "https://db/"], ["ant", ["-f", build], "https://db/"])
    : [];
  table("Milliseconds per command", ["get", "node -e 0", "run", "ant"], [[get, bare, run, ant]]);
  return [
    atMost("get ÷ node -e 0", get / bare, 1.5),
    ...(released ? [atMost("get ÷ the last release's", now / before, 1)] : []),
    ...(ant ? [atLeast("ant ÷ run", ant / run, 3)] : []),
  ];
}

/** A process that loads a ten-line `.env` file, in CommonJS and as a module. */
export function envStartup() {
  const lines = times(10, (index) => (index ? `KEY${index}=\${KEY${index - 1}}x` : "KEY0=x"));
  const path = JSON.stringify(scratch(".env", lines.join("\n")));
  const systems = { commonjs: (name) => `require("${name}")`, module: (name) => `(await import("${name}"))` };
  const rows = Object.entries(systems).map(([system, load]) => {
    const scripts = [
      `${load("@propertyhelper/dotenv")}.loadEnvSync({ files: [${path}] })`,
      `${load("dotenv-expand")}.expand(${load("dotenv")}.config({ path: ${path}, quiet: true }))`,
    ];
    const command = (script) => [
      process.execPath,
      [`--input-type=${system}`, "-e", `${script}; console.log(process.env.KEY9)`],
      "x".repeat(10),
    ];
    return [system, ...pair(101, ...scripts.map(command))];
  });
  table(
    "Milliseconds for a process that loads a .env file",
    ["", "loadEnv", "dotenv with dotenv-expand"],
    rows,
  );
  return rows.map(([system, ours, theirs]) =>
    atMost(`loadEnv ÷ dotenv with dotenv-expand, ${system}`, ours / theirs, 1.1),
  );
}
