import assert from "node:assert/strict";
import { evaluateBuildFile } from "@propertyhelper/buildfile";
import { loadConfig } from "@propertyhelper/config";
import { PropertyError, PropertyHelper, UNSET } from "@propertyhelper/core";
import stringOps from "@propertyhelper/evaluator-stringops";
import delimited from "@propertyhelper/expander-delimited";
import nested from "@propertyhelper/expander-nested";
import { explainer } from "@propertyhelper/explain";
import localProperties from "@propertyhelper/local-properties";
import antPreset from "@propertyhelper/preset-ant";
import { readPropertyFile } from "@propertyhelper/property-files";
import { resolveAll, resolveAllAsync, resolveTree, setAll } from "@propertyhelper/resolve";
import { checkDelegate } from "@propertyhelper/testkit";

const properties = { a: "1", b: "a", "x.1": "deep" };
const create = (...extra) => new PropertyHelper({ delegates: [antPreset(), extra], properties });
const vault = { name: "vault", prefix: "vault:", evaluate: async (name) => name.slice(6).toUpperCase() };

// An expander that builds its name with parseNextProperty.
const brackets = {
  name: "brackets",
  triggers: "[",
  parsePropertyName(text, pos, parser) {
    const start = pos.index++;
    let name = "";
    while (pos.index < text.length && text[pos.index] !== "]")
      name += parser.parseNextProperty(text, pos, name) ?? text[pos.index++];
    if (pos.index++ < text.length) return name;
    pos.index = start;
  },
};
checkDelegate(brackets, { texts: ["[a]"] });
const mixed = create(nested(), brackets, delimited({ open: "{{", close: "}}" }), vault);
const text = "[x.${a}] ${x.[[b]]} {{x.[a]}} [open ${a}";
const template = mixed.compile(text);
for (const result of [
  mixed.expand(text),
  template.expand(),
  template.expand(),
  await mixed.expandAsync(text),
])
  assert.equal(result, "deep deep deep [open 1");
assert.equal(await mixed.expandAsync("[vault:[vault:[b]]]"), "A");
assert.equal(mixed.containsProperties("[[a]]"), true);

// A wrapper of one of our expanders.
const base = nested();
const lower = {
  name: "lower",
  triggers: "$",
  parsePropertyName: (...args) => base.parsePropertyName(...args)?.toLowerCase(),
};
assert.equal(create(lower).expand("${X.${A}}"), "deep");

// A subclass and an Object.create view.
class Defaulting extends PropertyHelper {
  getProperty(name, isReference) {
    return super.getProperty(name) ?? (isReference ? `<${name}>` : undefined);
  }
}
const defaulting = new Defaulting({ delegates: [antPreset(), stringOps(), vault], properties });
assert.equal(defaulting.compile("${a} ${none} ${none:-d}").expand(), "1 <none> d");
assert.equal(await defaulting.expandAsync("${vault:a} ${none}"), "A <none>");
const parent = create(stringOps());
const view = Object.create(parent);
view.getProperty = function (name, isReference) {
  return name === "extra" ? "x" : parent.getProperty.call(this, name, isReference);
};
assert.equal(view.expand("${extra} ${extra:-d} ${a}"), "x x 1");
assert.equal(parent.expand("${extra:-d}"), "d");
assert.equal(resolveAll(view, { c: "${extra}" }).get("c"), "x");

// Evaluators get the helper itself, and may hide a name.
const hiding = create({
  name: "hide",
  prefix: "a",
  evaluate: (_name, helper) => (helper === hiding ? UNSET : "other"),
});
assert.equal(hiding.getProperty("a"), undefined);

// Locals, children, settle and explain.
const [locals, why] = [localProperties(), explainer()];
const helper = create(vault, stringOps(), locals, why);
locals.withScope(() => {
  locals.addLocal("a");
  assert.equal(helper.expand("${a:=local} ${a}"), "local local");
});
assert.equal(helper.createChild({ inheritAll: false }).expand("${a}"), "${a}");
setAll(helper, [{ name: "url", value: "${b}/", file: "f", line: 2 }]);
assert.equal(why.explain(helper, "url").builtFrom[0].name, "b");
assert.equal((await helper.settle(() => why.explain(helper, "vault:k:-d"))).builtFrom[0].value, "K");
assert.deepEqual(await helper.settle(() => ["vault:a", "vault:b"].map((name) => helper.getProperty(name))), [
  "A",
  "B",
]);
assert.deepEqual([...(await resolveAllAsync(helper, { p: "${vault:q}", r: "${p}" })).values()], ["Q", "Q"]);
assert.deepEqual(resolveTree(create(), { n: 1, m: "${n}" }), { n: 1, m: 1 });

// Errors.
assert.throws(
  () => create().expand("\n ${none}", { onUnset: "throw" }),
  (error) =>
    error instanceof PropertyError &&
    [error.code, error.line, error.column, error.property, error.reference].join() ===
      "UNSET,2,2,none,${none}",
);

// Files, a config and a task.
const here = (name) => new URL(name, import.meta.url).pathname;
assert.deepEqual(await readPropertyFile(here("config/app.properties")), [
  { name: "host", value: "${stage}.example.org", line: 1 },
]);
const config = await loadConfig({ cwd: here("config") });
assert.equal(
  config.helper.expand("{{url}} ${port} ${shout:stage}"),
  "https://test.example.org:8080 8080 TEST",
);
const build = await evaluateBuildFile(here("config/build.xml"), { tasks: config.tasks, targets: "default" });
assert.deepEqual(
  [build.output, await build.uncertaintyOf("greeting")],
  [["set greeting", "hello a.txt, 2"], undefined],
);
console.log("ok");
