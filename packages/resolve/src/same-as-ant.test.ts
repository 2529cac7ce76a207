import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { resolveAll, resolveAllAsync } from "@propertyhelper/resolve";
import { expect, test } from "vitest";
import { answerIn, outcome, rows, settled } from "../../../tests/fixtures.js";

test("a file's keys resolve as they do in Ant, sync and async", async () => {
  for (const row of rows("resolve.jsonl")) {
    const helper = new PropertyHelper({ delegates: antPreset(), properties: row.properties });
    const options = { prefix: row.prefix, prefixValues: row.prefixValues };
    const label = JSON.stringify(row);
    expect
      .soft(
        outcome(() => Object.fromEntries(resolveAll(helper, row.entries, options))),
        label,
      )
      .toEqual(answerIn(row));
    expect
      .soft(await settled(resolveAllAsync(helper, row.entries, options).then(Object.fromEntries)), label)
      .toEqual(answerIn(row));
  }
});
