import { execFileSync } from "node:child_process";
import { HOSTILE, SCALING } from "./cases.js";
import { atMost, median, table } from "./measure.js";
import { here, times } from "./scratch.js";

function measure(name, scale) {
  const args = ["--max-old-space-size=512", here("cases.js"), name, String(scale)];
  const runs = times(3, () =>
    JSON.parse(execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] })),
  );
  return { time: median(runs.map((run) => run.time)), megabytes: median(runs.map((run) => run.megabytes)) };
}

export function scaling() {
  const rows = Object.keys(SCALING).map((name) => {
    const [small, large] = [measure(name, 1), measure(name, 10)];
    return [
      name,
      small.time,
      large.time,
      large.time / small.time,
      large.megabytes / Math.max(1, small.megabytes),
    ];
  });
  table("Ten times the input", ["", "ms", "ms at ten times", "time ratio", "memory ratio"], rows);
  return [
    atMost("time for ten times the input, worst case", Math.max(...rows.map((row) => row[3])), 12),
    atMost("memory for ten times the input, worst case", Math.max(...rows.map((row) => row[4])), 13),
  ];
}

export function limits() {
  const rows = Object.keys(HOSTILE).map((name) => [name, measure(name, 1).time]);
  table("Milliseconds until the LIMIT error, under a 512 MB heap", ["", "ms"], rows);
  return [
    atMost("seconds until a LIMIT error, worst case", Math.max(...rows.map((row) => row[1])) / 1000, 2),
  ];
}
