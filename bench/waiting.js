// What waiting costs by itself: a short text whose store answers at once, with a promise.
import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { median, table } from "./measure.js";
import { properties, syntaxes, workloads } from "./workloads.js";

const ROUNDS = 15;
/** A round is long enough to include its share of garbage collection. */
const CALLS = 5000;

const text = workloads.short(syntaxes.dollar);
const fetchValue = async (name) => properties[name];

async function byHand() {
  const parts = text.split(/\$\{(.*?)\}/);
  return (await Promise.all(parts.map((part, index) => (index % 2 ? fetchValue(part) : part)))).join("");
}

export async function shortAsync() {
  const stored = new PropertyHelper({ delegates: antPreset(), properties });
  const fetched = new PropertyHelper({ delegates: [antPreset(), { name: "store", evaluate: fetchValue }] });
  const rows = Object.entries({
    "hand-written, with Promise.all": byHand,
    "expandAsync, three async lookups": () => fetched.expandAsync(text),
    "expandAsync, three stored properties": () => stored.expandAsync(text),
  }).map(([name, call]) => ({ name, call, rounds: [] }));

  for (const { call } of rows) assert.strictEqual(await call(), stored.expand(text));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { call, rounds } of rows) {
      const start = performance.now();
      for (let count = 0; count < CALLS; count++) await call();
      rounds.push(((performance.now() - start) * 1000) / CALLS);
    }
  }
  table(
    "A short async text",
    ["", "microseconds per call"],
    rows.map(({ name, rounds }) => [name, median(rounds)]),
  );
  return [];
}
