import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import conditions from "@propertyhelper/evaluator-conditions";
import encodeURL from "@propertyhelper/evaluator-encodeurl";
import stringops from "@propertyhelper/evaluator-stringops";
import nested from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { expect, test } from "vitest";
import { answerIn, conformance, outcome, rows, settled } from "../../../tests/fixtures.js";

test("a text expands as it does in Ant, sync and async", async () => {
  const setup = JSON.parse(readFileSync(join(conformance, "expansion-setup.json"), "utf8"));
  const references = Object.fromEntries(
    Object.entries(setup.references).map(([id, text]) => [id, { toString: () => text }]),
  );
  const extras = { conditions, encodeURL, nested, stringops };
  for (const row of rows("expansion.jsonl")) {
    const create = () =>
      new PropertyHelper({
        delegates: [antPreset(), row.extra.map((name) => extras[name]())],
        properties: setup.properties,
        references,
      });
    const wanted = row.expected?.reference ? { expected: references[row.expected.reference] } : answerIn(row);
    expect
      .soft(
        outcome(() => create().expandValue(row.input)),
        row.input,
      )
      .toEqual(wanted);
    expect.soft(await settled(create().expandValueAsync(row.input)), row.input).toEqual(wanted);
  }
});
