// One template with a filter in each placeholder, filled with 1,000 different records.
import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import Handlebars from "handlebars";
import { Liquid } from "liquidjs";
import { atMost, race, table } from "./measure.js";
import { WORKLOADS, write } from "./records.js";
import { times } from "./scratch.js";

/** Each takes the names, and gives the function that fills one record. None escapes. */
const CONTENDERS = {
  render(names) {
    const delegates = [delimitedExpander({ open: "{{", close: "}}" }), filtersEvaluator()];
    return new PropertyHelper({ delegates }).compile(write(names, (name) => `{{ ${name} | upper }}`)).render;
  },
  "Handlebars with a helper"(names) {
    const handlebars = Handlebars.create();
    handlebars.registerHelper("upper", (value) => String(value).toUpperCase());
    return handlebars.compile(write(names, (name) => `{{{upper ${name}}}}`));
  },
  LiquidJS(names) {
    const liquid = new Liquid();
    const template = liquid.parse(write(names, (name) => `{{ ${name} | upcase }}`));
    return (record) => liquid.renderSync(template, record);
  },
};

function run({ names, record }) {
  const all = times(1000, record);
  const calls = Object.entries(CONTENDERS).map(([contender, prepare]) => {
    const fill = prepare(names);
    const expected = "Dear ADA7 BYRON7, your order 1007 ships to CITY 7 on DAY 7.";
    assert.strictEqual(fill(all[7]), expected, `${contender} differs`);
    let next = 0;
    return [contender, () => fill(all[next++ % all.length])];
  });
  return race(Object.fromEntries(calls), 200);
}

export function filters() {
  const results = Object.entries(WORKLOADS).map(([workload, shape]) => [workload, run(shape)]);
  const rows = Object.keys(CONTENDERS).map((name) => [name, ...results.map(([, result]) => result[name])]);
  table("Microseconds per record, with filters", ["", ...Object.keys(WORKLOADS)], rows);
  return results.flatMap(([workload, { render, ...peers }]) =>
    Object.entries(peers).map(([peer, time]) => atMost(`filters ÷ ${peer}, ${workload}`, render / time, 1)),
  );
}
