// What the JIT makes of a dialect depends on the syntaxes that it has seen before, so each gets processes of its own.
import { execFileSync } from "node:child_process";
import { atMost, table } from "./measure.js";
import { here, times } from "./scratch.js";

export function dialects() {
  const rows = ["envsubst", "compose", "dotenv", "spring"].map((name) => {
    const runs = times(3, () => JSON.parse(execFileSync(process.execPath, [here("dialect.js"), name])));
    const [, { floor, expand }] = runs.toSorted(
      (one, other) => one.expand / one.floor - other.expand / other.floor,
    );
    return [name, floor, expand];
  });
  table("Microseconds for 2,000 placeholders", ["", "hand-written loop", "expand"], rows);
  return rows.map(([name, floor, expand]) =>
    atMost(`expand ÷ a hand-written loop, ${name}`, expand / floor, 1.5),
  );
}
