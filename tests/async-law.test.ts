import { setImmediate as tick } from "node:timers/promises";
import { PropertyHelper } from "@propertyhelper/core";
import stringOps from "@propertyhelper/evaluator-stringops";
import nested from "@propertyhelper/expander-nested";
import localProperties from "@propertyhelper/local-properties";
import antPreset from "@propertyhelper/preset-ant";
import {
  resolveAll,
  resolveAllAsync,
  resolveTree,
  resolveTreeAsync,
  setAll,
  setAllAsync,
} from "@propertyhelper/resolve";
import fc from "fast-check";
import { expect, test } from "vitest";

// Each run builds the same world twice: once with evaluators that answer at once, and once with random delays.

const SETTINGS = {
  seed: Number(process.env.LAW_SEED ?? 20_261_220),
  numRuns: Number(process.env.LAW_RUNS ?? 1000),
};

const PLAIN = ["a", "b", "c", "stage", "local", "kept.x", "user.name", "n", "n:1"];
const WRAPPERS = [
  "v:",
  "v:",
  "v:",
  "staged:",
  "late:",
  "both:",
  "down:",
  "try:",
  "up:",
  "count:",
  "put:",
  "child:",
  "cache:",
  "kid:",
];

const { text } = fc.letrec((tie) => ({
  name: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...PLAIN),
    fc.tuple(fc.constantFrom(...WRAPPERS), tie("name")).map((it) => it.join("")),
    fc.tuple(fc.constantFrom(...WRAPPERS), tie("name")).map((it) => it.join("")),
    fc.tuple(fc.constantFrom("", ...WRAPPERS), tie("placeholder")).map((it) => it.join("")),
    fc
      .tuple(fc.constantFrom(...PLAIN, "v:c"), fc.constantFrom(":=", ":-", ":+", ":?"), tie("operand"))
      .map((it) => it.join("")),
  ),
  operand: fc.oneof({ maxDepth: 3 }, fc.constantFrom("a", "x"), tie("placeholder")),
  placeholder: fc
    .tuple(fc.constantFrom("${", "${", "${", "<"), tie("name"))
    .map(([open, name]) => open + name + (open === "<" ? ">" : "}")),
  text: fc.array(tie("placeholder"), { minLength: 1, maxLength: 6 }).map((it) => it.join(" ")),
}));

/** A syntax with structure: `<name>`, whose values are expanded in turn. */
const angles = {
  name: "angles",
  triggers: "<",
  expandsValues: true,
  readPlaceholder(source, pos, reader) {
    let end = pos.index + 1;
    for (let depth = 1; depth; end++) {
      if (end >= source.length) return undefined;
      depth += source[end] === "<" ? 1 : source[end] === ">" ? -1 : 0;
    }
    const name = [reader.operand(source, pos.index + 1, end - 1)];
    pos.index = end;
    return { name };
  },
};

/** With `delays`, the world's stores answer late. */
function createWorld(delays) {
  const log = [];
  let [turn, count] = [0, 0];
  async function pause() {
    for (let left = delays[turn++ % delays.length]; left > 0; left--) await tick();
  }
  const rest = (name) => name.slice(name.indexOf(":") + 1);
  const evaluator = (name, evaluate) => ({ name, prefix: `${name}:`, evaluate });
  const remote = (name, now, later = now) =>
    evaluator(
      name,
      delays
        ? async (key, helper) => (await pause()) ?? later(rest(key), helper)
        : (key, helper) => now(rest(key), helper),
    );
  const fetch = (key) => (key === "c" ? undefined : key === "a" ? "n" : key === "b" ? "<a>" : `[${key}]`);
  const kept = new Map();
  const keep = (name, value) => name.startsWith("kept.") && Boolean(kept.set(name, value));
  const locals = localProperties();
  const childOf = (helper) => {
    const child = helper.createChild();
    child.setUserProperty("stage", "child");
    return child;
  };
  const lookUp = (key, helper) => helper.settle(() => helper.getProperty(key));
  const delegates = [
    antPreset(),
    nested(),
    angles,
    {
      name: "kept",
      prefix: "kept.",
      evaluate: (name) => kept.get(name),
      set: keep,
      setNew: (name, value) => kept.has(name) || keep(name, value),
    },
    evaluator("v", delays ? (key) => pause().then(() => fetch(rest(key))) : (key) => fetch(rest(key))),
    evaluator("staged", (key, helper) => {
      const answer = `${helper.getProperty("stage")}/${rest(key)}`;
      return delays ? pause().then(() => answer) : answer;
    }),
    remote("late", (key, helper) => helper.getProperty(key), lookUp),
    remote(
      "both",
      (key, helper) => [helper.expand("${n}"), helper.expand("${stage}"), helper.getProperty(key)].join(),
      async (key, helper) =>
        [
          ...(await Promise.all([helper.expandAsync("${n}"), helper.expandAsync("${stage}")])),
          await lookUp(key, helper),
        ].join(),
    ),
    remote(
      "kid",
      (key, helper) => childOf(helper).getProperty(`staged:${key}`),
      (key, helper) => lookUp(`staged:${key}`, childOf(helper)),
    ),
    remote("cache", (key, helper) => helper.setNewProperty("c", key) ?? helper.getProperty("c")),
    remote("down", () => {
      throw Error("503");
    }),
    evaluator("try", (key, helper) => {
      try {
        return helper.getProperty(rest(key));
      } catch {
        return "fallback";
      }
    }),
    evaluator("up", (key, helper) => helper.getProperty(rest(key))?.toString().toUpperCase()),
    evaluator("count", (key, helper) => `${helper.getProperty(rest(key))}#${count++}`),
    evaluator("put", (key, helper) => helper.setProperty("stage", rest(key))),
    evaluator("child", (key, helper) => childOf(helper).getProperty(rest(key))),
    { name: "n", prefix: "n", evaluate: () => count++ },
    stringOps(),
    locals,
    {
      name: "log",
      onSet: ({ name, value, ignored }) => log.push(["set", name, value, ignored]),
    },
    { name: "lookups", onLookup: ({ name, value }) => log.push(["lookup", name, value]) },
  ];
  const helper = new PropertyHelper({ delegates, properties: { a: "b" }, limits: { depth: 24 } });
  locals.enterScope();
  locals.addLocal("local");
  return { helper, log };
}

function optionsFor({ onUnset, hears, escapes }, log) {
  return {
    values: { user: { name: "Ada" } },
    onUnset: onUnset === "function" ? (name) => `?${log.push(["unset", name])}` : onUnset,
    onError: hears ? ({ code, offset }) => log.push(["error", code, offset]) : undefined,
    escape: escapes ? (value) => `"${value}${log.push(["escape"])}"` : undefined,
  };
}

const choices = fc.record({
  onUnset: fc.constantFrom("keep", "keep", "empty", "throw", "function"),
  hears: fc.boolean(),
  escapes: fc.boolean(),
  concurrency: fc.constantFrom(undefined, undefined, 1, 2),
  delays: fc.array(fc.nat(4), { minLength: 1, maxLength: 7 }),
});

/** The result and the log must be the same in both worlds. */
function holds(inputs, now, later) {
  async function observe(run, input, chosen, delays) {
    const { helper, log } = createWorld(delays);
    try {
      const result = await run(helper, input, {
        ...optionsFor(chosen, log),
        concurrency: chosen.concurrency,
      });
      return { result, log };
    } catch (error) {
      return { error: [error.code ?? error, error.offset, error.owner], log };
    }
  }
  const law = fc.asyncProperty(inputs, choices, async (input, chosen) => {
    expect(await observe(later, input, chosen, chosen.delays)).toEqual(await observe(now, input, chosen));
  });
  return fc.assert(law, SETTINGS);
}

const entries = fc.dictionary(fc.constantFrom("b", "c", "stage", "d"), text, {
  minKeys: 1,
  noNullPrototype: true,
});
const settings = (record) => Object.entries(record).map(([name, value]) => ({ name, value }));

test("expandAsync equals expand", () =>
  holds(
    text,
    (helper, it, options) => helper.expand(it, options),
    (helper, it, options) => helper.expandAsync(it, options),
  ));

test("a task under settle does what it would do alone", () => {
  const task = (helper, [first, second], options) => [
    helper.expand(first, options),
    helper.setProperty("a", "stage"),
    helper.compile(second).expand(options),
  ];
  return holds(fc.tuple(text, text), task, (helper, it, options) =>
    helper.settle(() => task(helper, it, options), options),
  );
});

test("resolveAllAsync equals resolveAll", () => holds(entries, resolveAll, resolveAllAsync));

test("resolveTreeAsync equals resolveTree", () =>
  holds(
    fc.tuple(entries, text).map(([record, name]) => ({ user: { name }, ...record })),
    resolveTree,
    resolveTreeAsync,
  ));

test("setAllAsync equals setAll", () => holds(entries.map(settings), setAll, setAllAsync));
