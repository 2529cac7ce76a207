import { Bench } from "tinybench";

const ROUNDS = 120;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Microseconds per call of each function. They take turns over many short rounds, so that a busy moment hits all
 * alike, and each counts with its best round's median. Reading a character makes V8 flatten a lazy string.
 */
export function race(functions, batch) {
  const best = {};
  let checksum = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({
      time: 3,
      warmupTime: round ? 0 : 200,
      iterations: 3,
      warmupIterations: 1,
      throws: true,
    });
    for (const [name, call] of Object.entries(functions)) {
      const repeat = () => {
        for (let count = 0; count < batch; count++) checksum += call().charCodeAt(count & 31);
      };
      bench.add(name, repeat, { async: false });
    }
    for (const { name, result } of bench.runSync())
      best[name] = Math.min(best[name] ?? Infinity, (result.latency.p50 * 1000) / batch);
  }
  if (!(checksum > 0)) throw new Error("a result was not read");
  return best;
}

/** Prints a Markdown table. */
export function table(title, head, rows) {
  const cell = (value) => (typeof value === "number" ? String(Number(value.toPrecision(3))) : (value ?? "–"));
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n"));
}

/** A row of the table of targets. */
export const atMost = (measure, value, limit) => [
  measure,
  value,
  `≤ ${limit}`,
  value <= limit ? "met" : "missed",
];
export const atLeast = (measure, value, limit) => [
  measure,
  value,
  `≥ ${limit}`,
  value >= limit ? "met" : "missed",
];
