import assert from "node:assert/strict";
import { setImmediate as tick } from "node:timers/promises";
import {
  activeEntries,
  antPreset,
  checkDelegate,
  contribTasks,
  evaluateBuildFile,
  Lazy,
  loadConfig,
  loadEnv,
  loadEnvSync,
  mapInOrder,
  nestedExpander,
  once,
  PropertyHelper,
  parseDotenv,
  parsePropertyText,
  pendingSettings,
  prepareConfig,
  readDocuments,
  resolveTreeAsync,
  setAllAsync,
  shellExpander,
  springPreset,
  stringOpsEvaluator,
} from "propertyhelper";

const here = (name) => new URL(name, import.meta.url).pathname;
const asked = [];
const vault = {
  name: "vault",
  prefix: "vault:",
  async evaluate(name) {
    asked.push(name);
    await tick();
    return name.slice(6).toUpperCase();
  },
};
const create = (...extra) =>
  new PropertyHelper({ delegates: [antPreset(), vault, extra], properties: { a: "1" } });

// Values, templates and the options of a call.
const template = create().compile("${user.name} ${a}");
assert.deepEqual([{ user: { name: "Ada" } }, new Map([["user.name", "Bo"]])].map(template.render), [
  "Ada 1",
  "Bo 1",
]);
assert.equal(template.expand({ values: { user: { name: "a b" } }, escape: encodeURIComponent }), "a%20b 1");
assert.deepEqual(create(nestedExpander()).placeholders("${b.${c}}")[0].inner[0].name, "c");
const missing = [];
create().expand("x ${none}", { onMissing: (it) => missing.push(it) });
assert.deepEqual(missing, [{ property: "none", offset: 2, reference: "${none}" }]);
const chunks = [];
const rest = create().expand("${a}".repeat(5000), { onChunk: (chunk) => chunks.push(chunk) });
assert.equal(chunks.join("") + rest, "1".repeat(5000));
const scope = { lookup: ({ name, ask }) => ask(name) ?? `<${name}>` };
assert.equal(await create().expandAsync("${a} ${b} ${vault:c}", { scope }), "1 <b> C");

// An expander with expressions.
const angles = {
  name: "angles",
  triggers: "<",
  readPlaceholder(text, pos, reader) {
    const [bar, end] = [text.indexOf("|", pos.index), text.indexOf(">", pos.index)];
    if (text[pos.index] !== "<" || bar < 0 || end < bar) return undefined;
    const [name, fallback] = [text.slice(pos.index + 1, bar), reader.operand(text, bar + 1, end)];
    pos.index = end + 1;
    return { name, operands: [fallback], evaluate: ({ lookup, expand }) => lookup(name) ?? expand(fallback) };
  },
};
checkDelegate(angles, { texts: ["<a|b>"] });
assert.equal(await create(angles).expandAsync("<a|x> <b|${vault:d}>"), "1 D");
assert.equal(create().expand("<b|${a}>", { expander: angles }), "1");

// The dialects.
const speaking = (delegates) => new PropertyHelper({ delegates, properties: { A: "${B}", B: "b" } });
assert.equal(speaking(shellExpander()).expand("$A ${C:-$B} $$"), "${B} b $");
assert.equal(speaking(shellExpander({ dialect: "envsubst", only: ["B"] })).expand("$A $B"), "$A b");
assert.equal(speaking(springPreset({ ignoreUnresolvable: true })).expand("${A} ${C:c} ${D}"), "b c ${D}");

// Evaluators that wait, and code that is run again.
const client = {
  name: "client",
  prefix: "client:",
  async evaluate(name, helper) {
    await tick();
    return `${helper.getProperty("user")}/${await helper.expandAsync(`\${vault:${name.slice(7)}}`)}`;
  },
};
const waiting = create(client, stringOpsEvaluator());
asked.length = 0;
assert.equal(
  await waiting.expandAsync("${client:a} ${vault:a} ${b:=2} ${client:b}", {
    values: { user: "ada" },
    concurrency: 2,
  }),
  "ada/A A 2 ada/B",
);
assert.deepEqual(asked, ["vault:a", "vault:b"]);
let [starts, computed] = [0, 0];
const shared = new Lazy();
const mapped = await waiting.settle(() => {
  once(() => starts++);
  return mapInOrder(["x", "y"], (item) => {
    const base = shared.get((isGuess) => {
      const value = waiting.getProperty("vault:base");
      if (!isGuess) computed++;
      return value;
    });
    return `${base}/${waiting.getProperty(`vault:${item}`)}`;
  });
});
assert.deepEqual([mapped, starts, computed], [["BASE/X", "BASE/Y"], 1, 1]);

// Sets and trees.
const settings = [
  { name: "used", value: "${vault:used}" },
  { name: "unused", value: "${vault:unused}" },
];
const lazy = create();
const pending = pendingSettings(lazy, settings);
assert.equal(await lazy.expandAsync("${used}", { scope: pending.scope }), "USED");
assert.equal(await lazy.settle(() => pending.get("used")), "USED");
pending.store();
assert.deepEqual([lazy.getProperty("used"), asked.includes("vault:unused")], ["USED", false]);
await setAllAsync(lazy, settings);
assert.equal(lazy.getProperty("unused"), "UNUSED");
assert.deepEqual(await resolveTreeAsync(create(), { a: 2, b: ["${a}", "${vault:c}"] }), {
  a: 2,
  b: ["1", "C"],
});

// Files, .env files, the config and a build.
assert.deepEqual(
  parseDotenv("A=1\nB='2'").map(({ name, value, line }) => [name, value, line]),
  [
    ["A", "1", 1],
    ["B", "2", 2],
  ],
);
assert.equal((await parsePropertyText("a: {b: 1}", { format: "yaml" }))[0].name, "a.b");
const documents = await readDocuments(here("config/settings"), { format: "yaml" });
const active = activeEntries([documents], ["prod"])[0];
assert.equal(active.findLast(({ name }) => name === "shop.host").value, "shop.example.org");
const env = { HOST: "db" };
const loaded = await loadEnv({ files: [here("files/app.env")], env, delegates: vault, strict: true });
assert.deepEqual([loaded.values.MARK, loaded.unset, env.URL], ["k$9", [], "http://shop@db/"]);
assert.equal(
  loadEnvSync({ cwd: here("files"), files: ["app.env"], env, override: true }).values.HOST,
  "localhost",
);
const { helper } = await loadConfig({ cwd: here("config") });
assert.equal(helper.expand("${shop.url} ${shop.motto}"), "https://shop.example.org:8080/eu/b MOTTO");
const prepared = await prepareConfig({ cwd: here("config"), profiles: [] });
await setAllAsync(prepared.helper, await prepared.readSettings());
assert.deepEqual([prepared.config.syntax, prepared.helper.getProperty("shop.host")], ["spring", "localhost"]);
const build = await evaluateBuildFile(here("files/build.xml"), { tasks: contribTasks() });
assert.deepEqual(build.output, ["a3", "b3"]);
console.log("ok");
