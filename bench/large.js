// The command against GNU envsubst, on a 50 MB SQL dump with 1.2 million placeholders, and on ten of those in one file.
import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { appendFileSync, closeSync, openSync, rmSync, statSync } from "node:fs";
import { atMost, median, table } from "./measure.js";
import { bin, scratch, times } from "./scratch.js";

const variables = { SCHEMA: "shop", OWNER: "service", REGION: "eu-west" };
const dumpWith = (note) =>
  times(
    400_000,
    (id) => `INSERT INTO \${SCHEMA}.orders VALUES (${id}, '\${OWNER}', '\${REGION}', '${note}', 19.99);\n`,
  ).join("");
const NOTE = "a customer note of the usual length, and more";

const ANT = Object.entries(variables).map(([name, value]) => `-D${name}=${value}`);
const SYNTAXES = { "--syntax ant": ANT, "--syntax envsubst": ["--syntax", "envsubst"] };

/** Makes Node report its peak memory, in kilobytes. `maxRSS` would count that of the process which started it. */
const REPORT = `const fs = require("fs");
  process.on("exit", () => fs.writeSync(2, /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]))`;

const ours = (...args) => [
  process.execPath,
  "--require",
  scratch("report.cjs", REPORT),
  bin,
  "expand",
  ...args,
];

/** Runs a command with `input` as its standard input, and a file as its standard output. */
function once(input, [command, ...args], output = scratch("out.sql", "")) {
  const stdio = [openSync(input, "r"), openSync(output, "w"), "pipe"];
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    stdio,
    env: { PATH: process.env.PATH, ...variables },
  });
  const time = performance.now() - start;
  stdio.slice(0, 2).forEach(closeSync);
  assert.equal(status, 0, String(stderr));
  return { time, megabytes: (Number(stderr) * 1024) / 1e6 || undefined, output };
}

const assertSame = (one, other) =>
  assert.equal(spawnSync("cmp", [one, other]).status, 0, "the results differ");

/** The median time and memory of envsubst and of each command, which take turns. */
function compare(input, commands) {
  const expected = once(input, ["envsubst"], scratch("expected.sql", "")).output;
  for (const command of Object.values(commands)) assertSame(once(input, command).output, expected);
  const all = Object.entries({ "GNU envsubst": ["envsubst"], ...commands });
  const rounds = times(7, () => all.map(([, command]) => once(input, command)));
  const medianOf = (index, measure) => median(rounds.map((round) => round[index][measure]));
  return all.map(([name], index) => ({
    name,
    time: medianOf(index, "time"),
    ratio: medianOf(index, "time") / medianOf(0, "time"),
    megabytes: medianOf(index, "megabytes"),
  }));
}

function fiftyMegabytes(input) {
  const named = Object.entries(SYNTAXES).map(([name, flags]) => [name, ours(input, "--no-config", ...flags)]);
  const rows = compare(input, {
    ...Object.fromEntries(named),
    "--syntax ant, from standard input": ours("--no-config", ...ANT),
  });
  const accented = scratch("accented.sql", dumpWith(NOTE.replace("usual", "üsual")));
  const [, beyondAscii] = compare(accented, {
    "--syntax ant, with an accent in each line": ours(accented, "--no-config", ...ANT),
  });
  table(
    "A 50 MB template",
    ["", "ms", "÷ envsubst", "peak memory, MB"],
    [...rows, beyondAscii].map(Object.values),
  );
  return rows
    .filter(({ name }) => name in SYNTAXES)
    .flatMap(({ name, ratio, megabytes }) => [
      atMost(`50 MB with ${name}: time ÷ GNU envsubst`, ratio, 1),
      atMost(`50 MB with ${name}: memory ÷ size`, (megabytes * 1e6) / statSync(input).size, 2.5),
    ]);
}

function tenTimesAsMuch(input, dump) {
  const huge = scratch("huge.sql", "");
  times(10, () => appendFileSync(huge, dump));
  const expected = once(huge, ["envsubst"], scratch("expected.sql", "")).output;
  const config = scratch(
    "limits.json",
    JSON.stringify({ syntax: "ant", limits: { characters: 1e9, fileBytes: 1e9 } }),
  );
  const result = scratch("result.sql", "");
  const rows = Object.entries(SYNTAXES).map(([name, flags]) => {
    const peaks = [input, huge].map(
      (file) => once(file, ours(file, "--config", config, "-o", result, ...flags)).megabytes,
    );
    assertSame(result, expected);
    return [name, ...peaks];
  });
  for (const file of [huge, expected, result]) rmSync(file);
  table("Peak memory with -o, in MB", ["", "50 MB template", "500 MB template"], rows);
  // Node's young generation grows in a long run, to a size that does not depend on the file.
  return rows.map(([name, small, large]) =>
    atMost(`-o with ${name}: memory at 500 MB ÷ at 50 MB`, large / small, 1.5),
  );
}

export function large() {
  if (process.platform !== "linux" || spawnSync("envsubst", ["--version"]).status !== 0) return [];
  const dump = dumpWith(NOTE);
  const input = scratch("dump.sql", dump);
  return [...fiftyMegabytes(input), ...tenTimesAsMuch(input, dump)];
}
