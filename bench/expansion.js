import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import Handlebars from "handlebars";
import Mustache from "mustache";
import pupa from "pupa";
import stringTemplate from "string-template";
import { timeAnt } from "./ant.js";
import { flatFloor, nestedFloor } from "./floor.js";
import { atMost, race, table } from "./measure.js";
import { times } from "./scratch.js";
import { properties, syntaxes, workloads } from "./workloads.js";

const values = new Map(Object.entries(properties));

// Their prefixes start as the properties' names do, so that no first-letter shortcut can tell them apart.
const evaluators = times(20, (index) => ({
  name: `extra${index}`,
  prefix: `key${index}:`,
  evaluate: () => "x",
}));

function helperFor(workload, extra = []) {
  return new PropertyHelper({
    delegates: [antPreset(), workload === "nested" ? nestedExpander() : [], extra],
    properties,
  });
}

const bound = (helper, text) => () => helper.expand(text);

/** Each takes its syntax's text, and gives the call to time. `expand` keeps nothing between calls, so every text is new to it. */
const contenders = {
  floor: [
    "dollar",
    (text, workload) =>
      workload === "nested" ? () => nestedFloor(text, values) : () => flatFloor(text, values),
  ],
  expand: ["dollar", (text, workload) => bound(helperFor(workload), text)],
  "expand, 20 more evaluators": ["dollar", (text, workload) => bound(helperFor(workload, evaluators), text)],
  compiled: ["dollar", (text, workload) => helperFor(workload).compile(text).expand],
  "String.replace": [
    "flatDollar",
    (text) => () => text.replace(/\$\{([^}]*)\}/g, (whole, name) => values.get(name) ?? whole),
  ],
  "string-template": ["brace", (text) => () => stringTemplate(text, properties)],
  pupa: ["brace", (text) => () => pupa(text, properties)],
  Mustache: ["mustache", (text) => () => Mustache.render(text, properties)],
  Handlebars: ["handlebars", (text) => Handlebars.compile(text).bind(null, properties)],
};

function run(workload) {
  const calls = Object.entries(contenders).flatMap(([name, [syntax, prepare]]) => {
    const text = workloads[workload](syntaxes[syntax]);
    return text ? [[name, prepare(text, workload)]] : [];
  });
  for (const [name, call] of calls)
    assert.strictEqual(call(), calls[0][1](), `${name} differs on ${workload}`);
  return race(Object.fromEntries(calls), workload === "short" ? 1000 : workload === "none" ? 50 : 1);
}

export function expansion() {
  const names = Object.keys(workloads);
  const results = Object.fromEntries(names.map((workload) => [workload, run(workload)]));
  const texts = names.filter((name) => name !== "nested").map((name) => workloads[name](syntaxes.dollar));
  const ant = timeAnt(
    texts,
    texts.map((text) => flatFloor(text, values)),
  );
  const rows = Object.keys(contenders).map((name) => [
    name,
    ...names.map((workload) => results[workload][name]),
  ]);
  table(
    "Microseconds per expansion",
    ["", ...names],
    [...rows, ...(ant ? [["Ant", ...ant, undefined]] : [])],
  );

  const ratio = (workload, name, ...others) =>
    results[workload][name] / Math.min(...others.map((other) => results[workload][other] ?? Infinity));
  const worst = (...compared) => Math.max(...names.map((workload) => ratio(workload, ...compared)));
  return [
    ...names.map((workload) =>
      atMost(`expand ÷ floor, ${workload}`, ratio(workload, "expand", "floor"), 1.25),
    ),
    atMost(
      "expand ÷ the faster of string-template and pupa, worst workload",
      worst("expand", "string-template", "pupa"),
      1,
    ),
    ...["short", "dense"].map((workload) =>
      atMost(`compiled ÷ floor, ${workload}`, ratio(workload, "compiled", "floor"), 0.5),
    ),
    atMost("compiled ÷ expand, nested", ratio("nested", "compiled", "expand"), 0.6),
    atMost(
      "compiled ÷ the faster of Handlebars and Mustache, worst workload",
      worst("compiled", "Handlebars", "Mustache"),
      1,
    ),
    atMost(
      "with ÷ without 20 more evaluators, worst workload",
      worst("expand, 20 more evaluators", "expand"),
      1.2,
    ),
  ];
}
