import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { resolveAll } from "@propertyhelper/resolve";
import dotenvExpand from "dotenv-expand";
import { atLeast, median, table } from "./measure.js";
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
