import assert from "node:assert";
import { setImmediate as tick } from "node:timers/promises";
import { PropertyHelper } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { resolveAll, resolveAllAsync } from "@propertyhelper/resolve";
import dotenvExpand from "dotenv-expand";
import { atLeast, atMost, median, table } from "./measure.js";
import { times } from "./scratch.js";

/** Each key is built from one of a hundred times fewer. */
export const keys = (count) =>
  Object.fromEntries(times(count, (i) => [`key${i}`, i ? `\${key${Math.floor(i / 100)}}/${i}` : "root"]));

function timed(call) {
  const start = performance.now();
  return { result: call(), time: performance.now() - start };
}

export function resolving() {
  const entries = keys(10_000);
  const ours = times(5, () =>
    timed(() => resolveAll(new PropertyHelper({ delegates: antPreset() }), entries)),
  );
  const theirs = timed(() => dotenvExpand.expand({ parsed: { ...entries }, processEnv: {} }).parsed);
  assert.deepStrictEqual(Object.fromEntries(ours[0].result), theirs.result);
  const time = median(ours.map((run) => run.time));
  table("Milliseconds for 10,000 keys", ["resolveAll", "dotenv-expand 12"], [[time, theirs.time]]);
  return [atLeast("dotenv-expand ÷ resolveAll", theirs.time / time, 100)];
}

const store = { name: "store", prefix: "store:", evaluate: async (name) => (await tick()) ?? name.slice(-8) };

/** 20,000 keys that each fetch a value. In a chain, what a key fetches depends on the value of its neighbour. */
const ASYNC_SHAPES = {
  independent: () => "x",
  "chains, first to last": (index) => (index % 100 ? `\${key${index - 1}}` : "x"),
  "chains, last to first": (index) => (index % 100 < 99 ? `\${key${index + 1}}` : "x"),
};

export async function asyncChains() {
  const runs = Object.fromEntries(Object.keys(ASYNC_SHAPES).map((shape) => [shape, []]));
  for (let round = 0; round < 5; round++) {
    for (const [shape, input] of Object.entries(ASYNC_SHAPES)) {
      const entries = new Map(
        times(20_000, (index) => [`key${index}`, `\${store:${input(index)}/${index}}`]),
      );
      const helper = new PropertyHelper({
        delegates: [antPreset(), nestedExpander(), store],
        onUnset: "throw",
      });
      const start = performance.now();
      const values = await resolveAllAsync(helper, entries);
      runs[shape].push(performance.now() - start);
      assert(values.get("key12345").endsWith("/12345"));
    }
  }
  const [independent, ...chains] = Object.values(runs).map(median);
  table("Milliseconds for 20,000 async keys", Object.keys(runs), [[independent, ...chains]]);
  return [atMost("async keys in chains 100 deep ÷ independent ones", Math.max(...chains) / independent, 3)];
}
