import { AsyncLocalStorage } from "node:async_hooks";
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
import { outcome } from "../../../../tests/fixtures.js";

// Each run builds the same world twice: once with evaluators that answer at once, and once with random delays.

const SEEDS = process.env.TEST_SEED
  ? [Number(process.env.TEST_SEED)]
  : Array.from({ length: 20 }, (_, index) => index + 1);
const RUNS = Number(process.env.TEST_RUNS ?? 60);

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
  "pure:",
  "pure:",
  "lock:",
  "macro:",
  "scoped:",
  "item:",
  "either:",
];
/** Asked a second time, these read nothing, where an answer that is used again has its reads repeated. */
const CACHING = ["login:", "load:", "partial:"];
/** These share no counter and set nothing but locals, so calls that overlap cannot disturb each other. */
const ISOLATED = ["v:", "staged:", "late:", "down:", "try:", "up:", "pure:", "macro:", "scoped:", "partial:"];

const textsOf = (wrappers, plain = PLAIN, operators = [":=", ":-", ":+", ":?"]) =>
  fc.letrec((tie) => ({
    name: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...plain),
      fc.tuple(fc.constantFrom(...wrappers), tie("name")).map((it) => it.join("")),
      fc.tuple(fc.constantFrom(...wrappers), tie("name")).map((it) => it.join("")),
      fc.tuple(fc.constantFrom("", ...wrappers), tie("placeholder")).map((it) => it.join("")),
      fc
        .tuple(fc.constantFrom(...plain, "v:c"), fc.constantFrom(...operators), tie("operand"))
        .map((it) => it.join("")),
    ),
    operand: fc.oneof({ maxDepth: 3 }, fc.constantFrom("a", "x"), tie("placeholder")),
    placeholder: fc
      .tuple(fc.constantFrom("${", "${", "${", "<"), tie("name"))
      .map(([open, name]) => open + name + (open === "<" ? ">" : "}")),
    text: fc.array(tie("placeholder"), { minLength: 1, maxLength: 6 }).map((it) => it.join(" ")),
  })).text;
const text = textsOf(WRAPPERS);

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

function remember(cache, key, make) {
  cache[key] ??= make();
  return cache[key];
}

/** An evaluator with no prefix and no trait, which answers one name of a store and one of the table. */
const flags = { name: "flags", evaluate: (name) => (name === "v:stage" || name === "b" ? "on" : undefined) };

/** The same with a `helper`, so that it is never asked out of turn. It answers one name, and only in one scope. */
const bystander = {
  name: "bystander",
  evaluate: (name, helper) => (name === "c" && helper.getProperty("stage") === "child" ? "seen" : undefined),
};

/**
 * A store's async answer stands though a counter that it read would go on, so here the counters stand still for a store.
 * The law of leases, at the end, has them count.
 */
const inStore = new AsyncLocalStorage();

/** With `delays`, the world's stores answer late. */
function createWorld(delays, { hasFlags, hasBystander }) {
  const log = [];
  let [turn, count] = [0, 0];
  async function pause() {
    for (let left = delays[turn++ % delays.length]; left > 0; left--) await tick();
  }
  const rest = (name) => name.slice(name.indexOf(":") + 1);
  const evaluator = (name, evaluate) => ({ name, prefix: `${name}:`, evaluate });
  const next = () => (inStore.getStore() ? 0 : count++);
  const remote = (name, now, later = now) =>
    evaluator(
      name,
      delays
        ? async (key, helper) => (await pause()) ?? inStore.run(true, later, rest(key), helper)
        : (key, helper) => inStore.run(true, now, rest(key), helper),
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
  const cache = {};
  const items = [];
  let lock = Promise.resolve();
  function locked(action) {
    const result = lock.then(action);
    lock = result.catch(() => {});
    return result;
  }
  const withLocal = (key, helper, use) =>
    locals.withScope(() => {
      locals.addLocal("stage");
      helper.setNewProperty("stage", `in ${key}`);
      return use();
    });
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
      const answer = `${inStore.run(true, () => helper.getProperty("stage"))}/${rest(key)}`;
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
    {
      ...remote(
        "pure",
        (key, helper) => [helper.getProperty("user.name"), helper.getProperty(key)].join(),
        async (key, helper) => [await lookUp("user.name", helper), await lookUp(key, helper)].join(),
      ),
      pure: true,
    },
    remote(
      "lock",
      (key, helper) => helper.expand("${v:a}") + helper.getProperty(key),
      async (key, helper) => (await locked(() => helper.expandAsync("${v:a}"))) + (await lookUp(key, helper)),
    ),
    evaluator("macro", (key, helper) => withLocal(rest(key), helper, () => helper.getProperty(rest(key)))),
    remote(
      "scoped",
      (key, helper) => withLocal(key, helper, () => helper.getProperty(key)),
      (key, helper) => withLocal(key, helper, () => lookUp(key, helper)),
    ),
    evaluator("top", () => items.at(-1)),
    remote(
      "item",
      (key, helper) => {
        items.push(key);
        return `${helper.expand("${v:a}${top:}")}${items.pop()}`;
      },
      async (key, helper) => {
        items.push(key);
        return `${await helper.expandAsync("${v:a}${top:}")}${items.pop()}`;
      },
    ),
    evaluator("hang", () => new Promise(() => {})),
    remote(
      "either",
      (key, helper) => helper.getProperty(key),
      async (key, helper) =>
        (await Promise.race([helper.expandAsync("${hang:}"), pause()])) ?? lookUp(key, helper),
    ),
    remote(
      "login",
      (key, helper) => `${remember(cache, "token", () => helper.expand("${v:${n}}"))}/${key}`,
      async (key, helper) =>
        `${await remember(cache, "token", () => helper.expandAsync("${v:${n}}"))}/${key}`,
    ),
    remote("load", (key, helper) => remember(cache, "loaded", () => helper.setProperty("a", key))),
    evaluator("partial", (_, helper) =>
      remember(cache, "partial", () => helper.compile("${v:b}${user.name}")).expand(),
    ),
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
    evaluator("count", (key, helper) => `${helper.getProperty(rest(key))}#${next()}`),
    evaluator("put", (key, helper) => helper.setProperty("stage", rest(key))),
    evaluator("child", (key, helper) => childOf(helper).getProperty(rest(key))),
    { name: "n", prefix: "n", evaluate: next },
    hasFlags ? flags : [],
    hasBystander ? bystander : [],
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
  hasFlags: fc.boolean(),
  hasBystander: fc.boolean(),
  hears: fc.boolean(),
  escapes: fc.boolean(),
  concurrency: fc.constantFrom(undefined, undefined, 1, 2),
  delays: fc.array(fc.nat(4), { minLength: 1, maxLength: 7 }),
});

/** The result and the log must be the same in both worlds. */
async function holds(inputs, now, later, isLogged = () => true) {
  async function observe(run, input, chosen, delays) {
    const { helper, log } = createWorld(delays, chosen);
    try {
      const result = await run(helper, input, {
        ...optionsFor(chosen, log),
        concurrency: chosen.concurrency,
      });
      return { result, log: log.filter(isLogged) };
    } catch (error) {
      return { error: [error.code ?? error, error.offset, error.owner], log: log.filter(isLogged) };
    }
  }
  const law = fc.asyncProperty(inputs, choices, async (input, chosen) => {
    expect(await observe(later, input, chosen, chosen.delays)).toEqual(await observe(now, input, chosen));
  });
  for (const seed of SEEDS) await fc.assert(law, { seed, numRuns: RUNS });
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

test("so it does with evaluators that keep what they have", () => {
  const quiet = ({ values }) => ({ values });
  const first = textsOf([...CACHING, ...CACHING, ...WRAPPERS]);
  return holds(
    fc.tuple(first, first),
    (helper, texts, options) => texts.map((it, index) => helper.expand(it, index ? {} : quiet(options))),
    async (helper, [one, two], options) => [
      await helper.expandAsync(one, quiet(options)),
      await helper.expandAsync(two),
    ],
    ([kind]) => kind === "set",
  );
});

test("calls that overlap give what each gives alone, even if one is aborted", () => {
  const calls = fc.array(
    textsOf([...ISOLATED, "lock:", "either:"], ["a", "stage", "user.name"], [":-", ":?"]),
    { maxLength: 4 },
  );
  const optionsOf = (index) => ({ values: { user: { name: `user ${index}` } }, onError() {} });
  const withoutCounter = (helper) => helper.remove(helper.delegates.filter(({ name }) => name === "n"));
  const orCode = ({ code }) => code;
  return holds(
    calls,
    (helper, texts) =>
      texts.map((it, index) => outcome(() => withoutCounter(helper).expand(it, optionsOf(index)))),
    (helper, texts, { concurrency }) => {
      const stop = new AbortController();
      withoutCounter(helper)
        .expandAsync(texts[0] ?? "", { ...optionsOf("none"), signal: stop.signal })
        .catch(orCode);
      tick().then(() => stop.abort());
      const results = texts.map((it, index) => helper.expandAsync(it, { ...optionsOf(index), concurrency }));
      return Promise.all(
        results.map((it) =>
          it.then(
            (expected) => ({ expected }),
            ({ code }) => ({ error: code }),
          ),
        ),
      );
    },
    () => false,
  );
});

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

/** Each lease is new, and shows the text that it read. Without `delays`, the leases are kept by the rule under test. */
function createLessor(texts, delays) {
  const [kept, leases, reading] = [new Map(), new Map(), []];
  let [turn, count] = [0, 0];
  const evaluator = (name, evaluate, pure) => ({ name, prefix: `${name}:`, evaluate, pure });
  const inner = (name, helper) => helper.getProperty(name.slice(name.indexOf(":") + 1));
  const keep = (name, value) => name.startsWith("kept:") && Boolean(kept.set(name, value));
  async function leaseLater(name, helper) {
    for (let left = delays[turn++ % delays.length]; left > 0; left--) await tick();
    return `[${await helper.expandAsync(texts[name.at(-1)])} ${count++}]`;
  }
  function leaseNow(name, helper) {
    if (!leases.has(name)) {
      reading.push(new Set());
      const value = `[${helper.expand(texts[name.at(-1)])} ${count++}]`;
      leases.set(name, { value, reads: reading.pop() });
    }
    const { value, reads } = leases.get(name);
    for (const read of reads) reading.at(-1)?.add(read);
    return value;
  }
  const model = {
    name: "model",
    onLookup: ({ name }) => reading.at(-1)?.add(name),
    onSet({ name }) {
      for (const [key, { reads }] of leases) if (reads.has(name)) leases.delete(key);
    },
  };
  const delegates = [
    antPreset(),
    evaluator("lease", delays ? leaseLater : leaseNow),
    evaluator("n", () => count++),
    evaluator("count", (name, helper) => `${inner(name, helper)}#${count++}`),
    evaluator("twice", (name, helper) => `${inner(name, helper)}+${inner(name, helper)}`, true),
    evaluator("put", (name, helper) => helper.setProperty(name.slice(4), `set ${count++}`)),
    { ...evaluator("kept", (name) => kept.get(name)), set: keep, setNew: keep },
    { name: "bare", evaluate: (name) => (name === "bare" ? count++ : undefined) },
    { name: "nosy", evaluate: (name, helper) => (name === "nosy" ? helper.getProperty("b") : undefined) },
    delays ? [] : model,
  ];
  return new PropertyHelper({ delegates });
}

test("a lease stands until a property that it read is set, and no counter skips", async () => {
  const read = (...more) =>
    fc
      .tuple(
        fc.constantFrom("", "", "count:", "twice:", "twice:count:"),
        fc.constantFrom("a", "kept:x", "n:", "bare", "nosy", ...more),
      )
      .map((parts) => parts.join(""));
  const textOf = (name, maxLength) =>
    fc.array(name, { maxLength, size: "max" }).map((names) => names.map((it) => `\${${it}}`).join(" "));
  const use = read("lease:0", "lease:1", "lease:0", "lease:1");
  const law = fc.asyncProperty(
    textOf(fc.oneof(use, use, fc.constantFrom("put:a", "put:b", "put:kept:x", "put:other")), 10),
    fc.tuple(textOf(read(), 3), textOf(read("lease:0", "lease:0"), 3)),
    choices,
    async (text, texts, { delays, concurrency }) => {
      const expected = createLessor(texts).expand(text);
      expect(await createLessor(texts, delays).expandAsync(text, { concurrency })).toBe(expected);
    },
  );
  for (const seed of SEEDS) await fc.assert(law, { seed, numRuns: RUNS });
});
