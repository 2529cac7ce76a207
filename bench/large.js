// The command against GNU envsubst, on a 50 MB SQL dump with 1.2 million placeholders.
import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { atMost, median, table } from "./measure.js";
import { bin, scratch, times } from "./scratch.js";

const variables = { SCHEMA: "shop", OWNER: "service", REGION: "eu-west" };
const row = (id) =>
  `INSERT INTO \${SCHEMA}.orders VALUES (${id}, '\${OWNER}', '\${REGION}', 'a customer note of the usual length, and more', 19.99);\n`;

/** Makes Node report its peak memory, in kilobytes. */
const REPORT = 'process.on("exit", () => require("fs").writeSync(2, String(process.resourceUsage().maxRSS)))';

/** What Node can do at best, with no check of any kind and no regard for a later error. */
const BARE_LOOP = `const fs = require("fs"), text = fs.readFileSync(process.argv[2], "latin1"), env = { ...process.env };
  let output = "", copied = 0, count = 0;
  for (let start = text.indexOf("$"); start >= 0; start = text.indexOf("$", copied)) {
    const end = text.indexOf("}", start);
    output += text.slice(copied, start) + env[text.slice(start + 2, end)];
    copied = end + 1;
    if (++count % 1024 === 0) fs.writeSync(1, output), (output = "");
  }
  fs.writeSync(1, output + text.slice(copied));`;

function once(input, [command, ...args]) {
  const output = scratch("out.sql", "");
  const stdio = [openSync(input, "r"), openSync(output, "w"), "pipe"];
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    stdio,
    env: { PATH: process.env.PATH, ...variables },
  });
  const time = performance.now() - start;
  stdio.slice(0, 2).forEach(closeSync);
  return status === 0 ? { time, bytes: Number(stderr) * 1024, output } : undefined;
}

export function large() {
  const input = scratch("dump.sql", times(400_000, row).join(""));
  const reference = once(input, ["envsubst"]);
  if (!reference) return [];
  const expected = readFileSync(reference.output);
  const ours = [
    process.execPath,
    "--require",
    scratch("report.cjs", REPORT),
    bin,
    "expand",
    input,
    "--no-config",
  ];
  const commands = {
    "GNU envsubst": ["envsubst"],
    "a bare Node loop": [
      process.execPath,
      "--require",
      scratch("report.cjs", REPORT),
      scratch("bare.cjs", BARE_LOOP),
      input,
    ],
    "--syntax ant": [...ours, ...Object.entries(variables).map(([name, value]) => `-D${name}=${value}`)],
    "--syntax envsubst": [...ours, "--syntax", "envsubst"],
  };
  for (const command of Object.values(commands))
    assert(readFileSync(once(input, command).output).equals(expected));
  const rounds = times(7, () => Object.values(commands).map((command) => once(input, command)));
  const [floor, bare, ...rows] = Object.keys(commands).map((name, index) => [
    name,
    median(rounds.map((round) => round[index].time)),
    median(rounds.map((round) => round[index].bytes)) / statSync(input).size || undefined,
  ]);
  table("A 50 MB template", ["", "ms", "peak memory ÷ size"], [floor, bare, ...rows]);
  return rows.flatMap(([name, time, memory]) => [
    atMost(`50 MB with ${name}: time ÷ GNU envsubst`, time / floor[1], 1.3),
    atMost(`50 MB with ${name}: memory ÷ size`, memory, 4.5),
  ]);
}
