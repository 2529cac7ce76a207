import { PropertyHelper, verbatim } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import fc from "fast-check";
import { expect, test } from "vitest";

// A template and `render` have fast paths. Here they are held against `expand`, with values that notice each read.

const NAMES =
  "text count user.name user.count a.b map.key map.size list.0 list.length list method yes none nothing \
  fails record raw stored hidden constructor user.toString __proto__ up:text".split(/\s+/);
const piece = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...NAMES).map((name) => `\${${name}}`) },
  { weight: 2, arbitrary: fc.constantFrom(" ", "$$", "$", "${none:-${count}}", "$text", "${") },
);

/** Each makes values that write their reads into `log`. */
const VALUES = {
  record: (log) => recordOf(log),
  instance: (log) => Object.create(recordOf(log)),
  proxy: (log) => new Proxy({}, { get: (_, key) => recordOf(log)[key] }),
  map: (log) => new Map(Object.entries(recordOf(log, false))),
  "subclass of Map": (log) => new Counting(log, [["user", recordOf(log).user]]),
  list: () => ["first"],
};

class Counting extends Map {
  constructor(log, entries) {
    super(entries);
    this.log = log;
    this.text = "a field, and no entry";
  }
  get(key) {
    return this.log.push(key) % 3 ? super.get(key) : `entry ${this.log.length}`;
  }
}

function recordOf(log, mayFail = true) {
  const counter = (name) => ({ enumerable: true, get: () => log.push(name) });
  const user = Object.defineProperty({ name: "Ada" }, "count", counter("user.count"));
  const record = {
    text: "<t>",
    get user() {
      log.push("user");
      return user;
    },
    "a.b": null,
    a: { b: 0 },
    map: new Counting(log, [["key", "k"]]),
    list: ["x", 2],
    method: () => "code",
    yes: true,
    nothing: null,
    record: {},
    raw: verbatim("<raw>"),
    hidden: "given",
    get fails() {
      if (mayFail) throw Error(`read ${log.push("fails")}`);
      return undefined;
    },
  };
  return Object.defineProperty(record, "count", counter("count"));
}

const upper = {
  name: "up",
  prefix: "up:",
  evaluate: (name, helper) => `${helper.getProperty(name.slice(3))}!`,
};
const hidden = { name: "hidden", overridable: true, prefix: "h", evaluate: () => "evaluated" };
const SYNTAXES = {
  ant: () => [antPreset(), upper, hidden],
  nested: () => [antPreset(), nestedExpander(), stringOpsEvaluator()],
  shell: shellExpander,
  spring: () => springPreset({ ignoreUnresolvable: true }),
};

const worlds = fc.record({
  text: fc.tuple(fc.array(piece, { maxLength: 8 }), fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 300)),
  values: fc.constantFrom(...Object.keys(VALUES)),
  syntax: fc.constantFrom("ant", ...Object.keys(SYNTAXES)),
  characters: fc.constantFrom(undefined, undefined, 12),
  helperEscapes: fc.constantFrom(false, false, true),
  options: fc.option(fc.subarray(["onChunk", "onError", "onMissing", "escape"]), { freq: 2 }),
});

async function observe(world, run) {
  const log = [];
  const helper = new PropertyHelper({
    delegates: SYNTAXES[world.syntax](),
    properties: { stored: "s", text: "stored" },
    limits: { characters: world.characters },
    escape: world.helperEscapes ? encodeURIComponent : undefined,
  });
  const hear = (name) => [name, (it) => `#${log.push([name, it.message ?? it])}`];
  const options = world.options && Object.fromEntries(world.options.map(hear));
  const text = world.text[0].join("").repeat(world.text[1]);
  const values = VALUES[world.values](log);
  const fill = run(helper, text);
  const results = [];
  for (const _round of ["first", "second"]) {
    try {
      results.push(await fill(values, options ?? undefined));
    } catch ({ code, message }) {
      results.push(code === "LIMIT" ? { code } : { code, message });
    }
  }
  return { results, log };
}

const plain = (helper, text) => (values, options) => helper.expand(text, { ...options, values });

test.each([
  ["render", (helper, text) => helper.compile(text).render],
  [
    "a template's expand",
    (helper, text) => {
      const template = helper.compile(text);
      return (values, options) => template.expand({ ...options, values });
    },
  ],
])("%s agrees with expand, down to each read of a value", (_name, run) => {
  const law = fc.asyncProperty(worlds, async (world) => {
    expect(await observe(world, run)).toEqual(await observe(world, plain));
  });
  return fc.assert(law, { seed: 20_261_220, numRuns: 1500 });
});

test("expandAsync reads a getter as expand does, and never ahead of its turn", async () => {
  let count = 0;
  const values = Object.defineProperty({}, "id", { get: () => ++count });
  const slow = { name: "slow", prefix: "slow:", evaluate: async (name) => name.slice(5) };
  const helper = new PropertyHelper({ delegates: [antPreset(), nestedExpander(), slow] });
  expect(await helper.expandAsync("${slow:a} ${id} ${slow:${id}} ${id}", { values })).toBe("a 1 2 3");
});

test("what is added to Object.prototype is no value, even for a template that is older", () => {
  const template = new PropertyHelper({ delegates: antPreset() }).compile("${polluted} ${user.polluted}");
  template.render({ polluted: 1, user: { polluted: 2 } });
  Object.prototype.polluted = "evil";
  try {
    expect(template.render({ user: {} })).toBe("${polluted} ${user.polluted}");
  } finally {
    delete Object.prototype.polluted;
  }
});
