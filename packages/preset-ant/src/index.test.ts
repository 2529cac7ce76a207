import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import conditions from "@propertyhelper/evaluator-conditions";
import encodeURL from "@propertyhelper/evaluator-encodeurl";
import stringops from "@propertyhelper/evaluator-stringops";
import nested from "@propertyhelper/expander-nested";
import { localProperties } from "@propertyhelper/local-properties";
import { antPreset } from "@propertyhelper/preset-ant";
import { parseProperties } from "@propertyhelper/property-files";
import { resolveAll, resolveAllAsync } from "@propertyhelper/resolve";
import { expect, test } from "vitest";
import { conformance, outcome, rows } from "../../../tests/fixtures.js";

const recorded = (row) => ("error" in row ? { error: row.error } : { expected: row.expected });
const later = (promise) =>
  promise.then(
    (expected) => ({ expected }),
    (error) => ({ error: error.code }),
  );

test("expansion, sync and async", async () => {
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
    const wanted = row.expected?.reference ? { expected: references[row.expected.reference] } : recorded(row);
    expect
      .soft(
        outcome(() => create().expandValue(row.input)),
        row.input,
      )
      .toEqual(wanted);
    expect.soft(await later(create().expandValueAsync(row.input)), row.input).toEqual(wanted);
  }
});

test("store", () => {
  for (const [index, { steps }] of rows("store.jsonl").entries()) {
    const locals = localProperties();
    const helper = new PropertyHelper({ delegates: [antPreset(), locals] });
    for (const step of steps) {
      const target = /Scope|Local/.test(step.call) ? locals : helper;
      const args = step.call.startsWith("test") ? [helper.expandValue(step.args[0])] : step.args;
      const result = target[step.call](...args);
      if ("expected" in step)
        expect.soft(result ?? null, `row ${index + 1}, ${step.call}`).toBe(step.expected);
    }
  }
});

test("resolve, sync and async", async () => {
  for (const row of rows("resolve.jsonl")) {
    const helper = new PropertyHelper({ delegates: antPreset(), properties: row.properties });
    const options = { prefix: row.prefix, prefixValues: row.prefixValues };
    const label = JSON.stringify(row);
    expect
      .soft(
        outcome(() => Object.fromEntries(resolveAll(helper, row.entries, options))),
        label,
      )
      .toEqual(recorded(row));
    expect
      .soft(await later(resolveAllAsync(helper, row.entries, options).then(Object.fromEntries)), label)
      .toEqual(recorded(row));
  }
});

test("properties syntax", () => {
  for (const row of rows("properties-syntax.jsonl")) {
    const parse = () => new Map(parseProperties(row.text).map(({ name, value }) => [name, value]));
    const wanted = row.expected ? { expected: new Map(Object.entries(row.expected)) } : recorded(row);
    expect.soft(outcome(parse), JSON.stringify(row.text)).toEqual(wanted);
  }
});
