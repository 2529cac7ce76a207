// One template, filled with 1,000 different records.
import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { antPreset } from "@propertyhelper/preset-ant";
import { Eta } from "eta";
import Handlebars from "handlebars";
import micromustache from "micromustache";
import Mustache from "mustache";
import { compile as tempura } from "tempura";
import { atMost, race, table } from "./measure.js";
import { times } from "./scratch.js";

const TEXTS = ["Dear ", " ", ", your order ", " ships to ", " on ", "."];

export const WORKLOADS = {
  flat: {
    names: ["first", "last", "order", "city", "day"],
    record: (i) => ({
      first: `Ada${i}`,
      last: `Byron${i}`,
      order: 1000 + i,
      city: `City ${i % 50}`,
      day: `day ${i % 28}`,
    }),
  },
  "dotted paths": {
    names: ["user.first", "user.last", "order.id", "user.address.city", "order.day"],
    record: (i) => ({
      user: { first: `Ada${i}`, last: `Byron${i}`, address: { city: `City ${i % 50}` } },
      order: { id: 1000 + i, day: `day ${i % 28}` },
    }),
  },
};

export const write = (names, placeholder) =>
  TEXTS.map((text, index) => (index ? placeholder(names[index - 1]) : "") + text).join("");

function flatLoop(names) {
  return (record) => {
    let output = TEXTS[0];
    for (let index = 0; index < names.length; index++) output += record[names[index]] + TEXTS[index + 1];
    return output;
  };
}

function pathLoop(names) {
  const paths = names.map((name) => name.split("."));
  return (record) => {
    let output = TEXTS[0];
    for (let index = 0; index < paths.length; index++) {
      let value = record;
      for (const key of paths[index]) value = value[key];
      output += value + TEXTS[index + 1];
    }
    return output;
  };
}

/** Each takes the names, and gives the function that fills one record. */
const CONTENDERS = {
  "hand-written loop": (names) => (names[0].includes(".") ? pathLoop : flatLoop)(names),
  render: (names) =>
    new PropertyHelper({ delegates: antPreset() }).compile(write(names, (name) => `\${${name}}`)).render,
  micromustache: (names) => micromustache.compile(write(names, (name) => `{{${name}}}`)).render,
  Mustache: (names) =>
    Mustache.render.bind(
      Mustache,
      write(names, (name) => `{{{${name}}}}`),
    ),
  Handlebars: (names) => Handlebars.compile(write(names, (name) => `{{{${name}}}}`)),
  tempura(names) {
    const roots = [...new Set(names.map((name) => name.split(".")[0]))];
    return tempura(
      write(names, (name) => `{{{${name}}}}`),
      { props: roots },
    );
  },
  Eta(names) {
    const eta = new Eta({ autoEscape: false, autoTrim: false });
    const template = eta.compile(write(names, (name) => `<%= it.${name} %>`));
    return (record) => eta.render(template, record);
  },
};

function run({ names, record }) {
  const all = times(1000, record);
  const calls = Object.entries(CONTENDERS).map(([contender, prepare]) => {
    const fill = prepare(names);
    assert.strictEqual(fill(all[7]), CONTENDERS["hand-written loop"](names)(all[7]), `${contender} differs`);
    let next = 0;
    return [contender, () => fill(all[next++ % all.length])];
  });
  return race(Object.fromEntries(calls), all.length);
}

export function records() {
  const results = Object.entries(WORKLOADS).map(([workload, shape]) => [workload, run(shape)]);
  const rows = Object.keys(CONTENDERS).map((name) => [name, ...results.map(([, result]) => result[name])]);
  table("Microseconds per record", ["", ...Object.keys(WORKLOADS)], rows);
  return results.flatMap(([workload, result]) => [
    atMost(`render ÷ a hand-written loop, ${workload}`, result.render / result["hand-written loop"], 1.2),
    atMost(`render ÷ micromustache, ${workload}`, result.render / result.micromustache, 1),
  ]);
}
