import { parseProperties } from "@propertyhelper/property-files";
import { expect, test } from "vitest";
import { answerIn, outcome, rows } from "../../../tests/fixtures.js";

test("a .properties text gives the entries that Java reads", () => {
  for (const row of rows("properties-syntax.jsonl")) {
    const parse = () => new Map(parseProperties(row.text).map(({ name, value }) => [name, value]));
    const wanted = row.expected ? { expected: new Map(Object.entries(row.expected)) } : answerIn(row);
    expect.soft(outcome(parse), JSON.stringify(row.text)).toEqual(wanted);
  }
});
