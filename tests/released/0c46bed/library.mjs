import assert from "node:assert/strict";
import { setImmediate as tick } from "node:timers/promises";
import {
  antPreset,
  antSyntax,
  composeSyntax,
  dependsOnProfiles,
  dotenvSyntax,
  Environment,
  envsubstSyntax,
  escapes,
  evaluateBuildFile,
  expandPieces,
  expandStream,
  expandYaml,
  expandYamlAsync,
  explainer,
  fitsProfiles,
  formatExplanation,
  formatOfName,
  loadConfig,
  loadEnv,
  MASK,
  maskExplanation,
  once,
  PropertyHelper,
  parseDocuments,
  prepareConfig,
  resolveTree,
  Secrets,
  SecretTracker,
  setAll,
  shellExpander,
  springProfiles,
  springSyntax,
  verbatim,
  withDefaultLimits,
} from "propertyhelper";

const here = (name) => new URL(name, import.meta.url).pathname;
const create = (delegates = [], options = {}) =>
  new PropertyHelper({ delegates: [antPreset(), delegates], properties: { a: "1" }, ...options });

// Escaping.
const escaping = create([], { escape: escapes.html });
const values = { tag: "<b>", raw: verbatim("<i>") };
assert.equal(escaping.expand("${tag}${raw}", { values }), "&lt;b&gt;<i>");
assert.equal(escaping.compile("${tag}").render(values, { escape: false }), "<b>");
assert.deepEqual(
  [escapes.json('"'), escapes.xml("&"), escapes.shell("a b"), escapes.properties("\n")],
  ['\\"', "&amp;", "'a b'", "\\n"],
);
assert.equal(withDefaultLimits({ depth: 3 }).depth, 3);

// An expression that takes a typed operand, and knows whose value it fills.
const lengths = {
  name: "lengths",
  triggers: "#",
  opener: "#(",
  extent: { closer: ")" },
  readPlaceholder(text, pos, reader) {
    const end = text.indexOf(")", pos.index);
    if (!text.startsWith("#(", pos.index) || end < 0) return undefined;
    const list = reader.operand(text, pos.index + 2, end);
    pos.index = end + 1;
    return { operands: [list], evaluate: ({ value, owner }) => `${owner}=${value(list).length}` };
  },
};
assert.equal(resolveTree(create(lengths), { b: ["x", "y"], n: "#(${b})" }).n, "n=2");
assert.deepEqual(resolveTree(create(), { a: "2", b: "${a}" }, { override: true }), { a: "1", b: "1" });

// Evaluators that wait: a pure one overlaps, and any other is asked in its turn.
function store(traits) {
  const load = { now: 0, peak: 0, asked: 0 };
  const evaluate = async (name, helper) => {
    load.asked++;
    load.peak = Math.max(load.peak, ++load.now);
    await tick();
    load.now--;
    return `${await helper.expandAsync("${a}")}${name.slice(2)}`;
  };
  return { name: "store", prefix: "s:", load, evaluate, ...traits };
}
const [pure, inTurn] = [store({ pure: true }), store()];
for (const it of [pure, inTurn])
  assert.equal(await create(it).expandAsync("${s:x} ${s:y} ${s:x}"), "1x 1y 1x");
assert.deepEqual([pure.load.peak, pure.load.asked, inTurn.load.peak, inTurn.load.asked], [2, 2, 1, 2]);
let count = 0;
const counting = create([store(), { name: "next", prefix: "next", evaluate: () => ++count }]);
assert.equal(await counting.expandAsync("${next} ${s:x} ${next}"), "1 1x 2");
const task = () => ["x", "y"].map((id) => once(() => ++count, id) + counting.getProperty(`s:${id}`));
assert.deepEqual(await counting.settle(task), ["31x", "41y"]);
const hung = create({ name: "hung", prefix: "hung", evaluate: () => new Promise(() => {}) });
const controller = new AbortController();
const aborted = hung.expandAsync("${hung}", { signal: controller.signal });
controller.abort("enough");
await assert.rejects(aborted, { code: "ABORTED", cause: "enough" });

// Streams and YAML.
let filled = "";
for await (const piece of expandPieces(create(store()), ["${", "a} ${s:", "x}"])) filled += piece;
assert.equal(filled, "1 1x");
const body = new Blob(["${a} ${b}"])
  .stream()
  .pipeThrough(new TextDecoderStream())
  .pipeThrough(expandStream(create(), { values: { b: 2 } }))
  .pipeThrough(new TextEncoderStream());
assert.equal(await new Response(body).text(), "1 2");
assert.equal(
  expandYaml(create(), "{ tag: ${tag}, peers: ${peers} }", { values: { tag: "1.10", peers: ["a", "b"] } }),
  '{ tag: "1.10", peers: [a, b] }',
);
assert.equal(await expandYamlAsync(create(store()), "k: ${s:x} # ${s:y}\n"), "k: 1x # ${s:y}\n");

// Secrets.
const history = explainer();
const watched = new PropertyHelper({ delegates: [shellExpander(), history] });
const tracker = new SecretTracker(["PIN"]).watch(watched);
setAll(watched, [
  { name: "PIN", value: "123456" },
  { name: "NOTE", value: "pin $PIN" },
]);
assert.equal(tracker.maskValue("NOTE", watched.getProperty("NOTE")), `pin ${MASK}`);
assert.throws(
  () => watched.expand("${NONE:?$PIN}"),
  (error) => error.reason.includes("123456") && !tracker.maskError(error).reason.includes("123456"),
);
const explanation = history.explain(watched, "NOTE");
assert.equal(maskExplanation(explanation, tracker).value, "pin ***");
assert.ok(!formatExplanation(explanation, undefined, tracker).includes("123456"));
const secrets = new Secrets(["!token.url"]);
assert.deepEqual([secrets.has("DB_PASSWORD"), secrets.has("token.url")], [true, false]);
assert.equal(secrets.maskText("postgres://shop:hunter2@db/"), "postgres://shop:***@db/");

// Syntaxes, the environment and files.
const syntaxes = [
  antSyntax(),
  composeSyntax(),
  dotenvSyntax(),
  envsubstSyntax({ only: ["a"] }),
  springSyntax(),
];
for (const { delegates } of syntaxes)
  assert.equal(new PropertyHelper({ delegates, properties: { a: "1" } }).expand("${a}"), "1");
const environment = new Environment({ A_B: "1" }, { variablesFor: (name) => [name.replace(".", "_")] });
assert.deepEqual([environment.variableOf("A.B"), environment.get("A.B")], ["A_B", "1"]);
assert.equal(create(environment.delegate).expand("${A.B}"), "1");
assert.deepEqual(
  springProfiles((name) => (name === "spring.profiles.active" ? "a,b" : undefined)),
  ["a", "b"],
);
const documents = await parseDocuments("a: 1\n---\nspring.config.activate.on-profile: prod", {
  format: formatOfName("app.yml"),
  shapes: true,
});
assert.deepEqual(documents.map(dependsOnProfiles), [false, true]);
assert.deepEqual(documents[0].entries[0].shape, { path: ["a"], type: "number" });
assert.equal(fitsProfiles([{ value: "!dev", line: 1 }], ["prod"]), true);
const processEnv = {};
await loadEnv({ path: new URL("files/app.env", import.meta.url), processEnv, secrets: false });
assert.equal(processEnv.URL, "postgres://shop:hunter2@db/shop");

// The config and a build.
const { helper } = await loadConfig({ cwd: here("config") });
assert.equal(helper.expand("%{URL} %{lease} %{none}"), "https://localhost/ 500-db %{none}");
const { config, syntax } = await prepareConfig({ cwd: here("config"), shapes: true });
assert.deepEqual([syntax.name, config.secrets], ["percent", ["*.pin", "!token.url"]]);
const build = await evaluateBuildFile(here("files/build.xml"));
assert.deepEqual(build.output, ["dev"]);
console.log("ok");
