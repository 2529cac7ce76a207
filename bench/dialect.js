// Times the dialect that its argument names against a hand-written loop for that syntax, on 2,000 placeholders.
import assert from "node:assert";
import { PropertyHelper } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { springPreset } from "@propertyhelper/preset-spring";
import { shellFloor, springFloor } from "./floor.js";
import { race } from "./measure.js";
import { times } from "./scratch.js";
import { properties } from "./workloads.js";

const values = new Map(Object.entries(properties));

const bare = (name) => `$${name}`;
const braced = (name) => `\${${name}}`;
const SHELL_FORMS = [
  bare,
  braced,
  bare,
  braced,
  (name) => `\${${name}:-x}`,
  bare,
  braced,
  bare,
  braced,
  () => "${none:-x}",
];

const DIALECTS = {
  envsubst: [shellExpander({ dialect: "envsubst" }), shellFloor, [bare, braced]],
  compose: [shellExpander(), shellFloor, SHELL_FORMS],
  dotenv: [shellExpander({ dialect: "dotenv" }), shellFloor, SHELL_FORMS],
  spring: [
    springPreset(),
    springFloor,
    [...times(8, () => braced), (name) => `\${${name}:x}`, () => "${none:x}"],
  ],
};

const name = process.argv[2];
const [delegates, floor, forms] = DIALECTS[name];
const text = times(
  2000,
  (index) => `lorem ipsum dolor s ${forms[index % forms.length](`key${index % 100}`)}.`,
).join("");
const helper = new PropertyHelper({ delegates, properties });
assert.strictEqual(helper.expand(text), floor(text, values, name));
console.log(
  JSON.stringify(race({ floor: () => floor(text, values, name), expand: () => helper.expand(text) }, 1)),
);
