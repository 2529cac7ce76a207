import { PropertyHelper, verbatim } from "@propertyhelper/core";
import { loadEnv } from "@propertyhelper/dotenv";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import fc from "fast-check";
import { expect, test } from "vitest";
import { command } from "../../../../tests/command.js";
import { folder } from "../../../../tests/fixtures.js";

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

// One .env file has one answer, by every route.

const KEYS = ["ONE", "TWO", "three", "DB_PASSWORD", "OUTER"];

/** The words between double blanks, with "%" for "$", which a template literal would take for its own. */
const dollars = (text) => text.raw[0].replaceAll("%", "$").split("  ");
const valueText = fc
  .array(
    fc.constantFrom(
      ...dollars`tea  7  é  /  a b  a#b  %  %%  \%  \n  %pot7  %NONE  %OUTER  %{NONE}  %{OUTER}  %{NONE:-%OUTER}`,
      ...dollars`%{NONE:=x}  %{OUTER:+y}  %{a-b}  %(id)  it\'s  %ONE  %three`,
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((pieces) => pieces.join(""));
const soundLine = fc
  .tuple(
    fc.constantFrom("", "", "export "),
    fc.constantFrom(...KEYS),
    fc.constantFrom("=", "=", " = ", ": "),
    fc.constantFrom("", "", '"', "'"),
    valueText,
    fc.constantFrom("", "", " # %note"),
  )
  .map(([keyword, key, sign, quote, value, note]) => keyword + key + sign + quote + value + quote + note);
const faultyLine = fc.constantFrom(
  ...dollars`ONE+=1  ONE="x";  ONE=%{vault:db}  DB_PASSWORD=a%OUTER  DB_PASSWORD=a!%NONE  ONE=%{NONE:?x}`,
  "ONE=-----BEGIN KEY-----\nQUJD\n-----END KEY-----",
);
const envText = fc
  .tuple(
    fc.array(soundLine, { minLength: 3, maxLength: 7 }),
    fc.oneof({ weight: 3, arbitrary: fc.constant("") }, { weight: 1, arbitrary: faultyLine }),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([lines, last, lineEnd]) => [...lines, last].join(lineEnd));

test("loadEnv, exec, get and list give the same values for a .env file, or all fail", async () => {
  const outcomes = new Set();
  const law = fc.asyncProperty(envText, fc.nat(), async (text, choice) => {
    const cwd = folder({ ".env": text });
    const env = { OUTER: "o$ONE" };
    const run = (name, ...args) => command(cwd, [name, ...args], { env });
    const { values, owner } = await loadEnv({ cwd, env: { ...env }, onWarning() {} }).catch((error) => error);
    const keys = Object.keys(values ?? {});
    const key = values ? keys[choice % keys.length] : (owner ?? "ONE");
    const runs = [
      run("exec", "--", process.execPath, "-p", "JSON.stringify(process.env)"),
      run("list", "--format", "json"),
      run("get", key),
    ];
    outcomes.add(values ? "values" : "failure");
    if (!values) {
      for (const failed of runs) expect(failed).toMatchObject({ status: 1, stdout: "" });
      return;
    }
    const [exec, list, get] = runs.map(({ stdout }) => stdout);
    expect(JSON.parse(exec)).toMatchObject(values);
    expect(JSON.parse(list)).toEqual(values);
    expect(get).toBe(`${values[key]}\n`);
  });
  await fc.assert(law, { seed: 20_261_231, numRuns: 25, endOnFailure: true });
  expect(outcomes).toEqual(new Set(["values", "failure"]));
}, 120_000);
