import { inspect } from "node:util";
import { PropertyHelper } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { explainer, formatExplanation } from "@propertyhelper/explain";
import { antPreset } from "@propertyhelper/preset-ant";
import { setAll } from "@propertyhelper/resolve";
import { SecretTracker } from "@propertyhelper/secrets";
import { expect, test } from "vitest";
import { thrown } from "../../../tests/fixtures.js";
import { filtersEvaluator } from "./index.js";

const store = { name: "kv", prefix: "kv:", secret: true, evaluate: (name) => ({ "kv:db": "c4nary" })[name] };

function load(values, syntax = antPreset()) {
  const why = explainer();
  const helper = new PropertyHelper({ delegates: [syntax, store, filtersEvaluator(), why] });
  const secrets = new SecretTracker(["PIN"]).watch(helper);
  setAll(
    helper,
    Object.entries(values).map(([name, value]) => ({ name, value })),
  );
  return {
    helper,
    secrets,
    explain: (name) => formatExplanation(why.explain(helper, name), undefined, secrets),
  };
}

test.each([
  ["a secret's name", { DB_PASSWORD: "c4nary", A: "Basic ${DB_PASSWORD | base64}" }],
  ["a listed name", { PIN: "c4nary", A: "x ${PIN | upper}" }],
  ["a store", { A: "x ${kv:db | base64}" }],
  ["an argument", { DB_PASSWORD: "c4nary", A: "x ${B | default: DB_PASSWORD | upper}" }],
  ["a URL's password", { URL: "pg://u:c4nary@h/", A: "x ${URL | upper}" }],
  ["a name that gives a URL its password", { P: "c4nary#", A: "pg://u:${P | urlencode}@h/" }],
  ["a name that gives a secret its value", { P: " c4nary", A: "${P | upper}", TOKEN: "${P | trim}" }],
  ["the default of a secret", { A: 'x ${DB_PASSWORD | default: "c4nary" | upper}' }],
  ["a default inside a secret", { TOKEN: 'x${B | default: "c4nary"}', A: "${TOKEN}" }],
  ["a default for a URL's password", { A: 'pg://u:${B | default: "c4nary" | upper}@h/' }],
])("a secret stays masked through a filter: %s", (_what, values) => {
  const shown = Object.keys(values).map(load(values).explain).join("\n");
  expect(shown).toContain("***");
  expect(shown).not.toMatch(/c4nary|YzRuYXJ5/i);
});

test("a filtered secret is masked in a message, and under its own name", () => {
  const { helper, secrets } = load({ PIN: "c4nary", URL: "pg://u:c4nary@h/" });
  expect(secrets.maskText(helper.expand("refused ${PIN | base64}"))).toBe("refused ***");
  expect(secrets.maskValue("URL | base64", helper.getProperty("URL | base64"))).toBe("***");
});

test("under Compose too, only a filtered secret's own place is masked", () => {
  const { explain } = load(
    { TOKEN: "c4nary", A: "Basic ${TOKEN | base64} ${kv:db | upper}!" },
    shellExpander(),
  );
  expect(explain("A")).toContain('A = "Basic *** ***!"');
});

test("what is no secret is shown through a filter", () => {
  const shown = load({ A: '${HOST | default: "db" | upper}/${kv:db | trim}' }).explain("A");
  expect(shown).toContain('A = "DB/***"');
  expect(shown).toContain('HOST | default: "db" | upper = "DB"');
});

test("the names of a secret's filters are shown, but not an unknown one, which may be meant as its default", () => {
  const { explain } = load({ DB_PASSWORD: "c4nary", A: "x ${DB_PASSWORD | trim | base64}" });
  expect(explain("A")).toContain('DB_PASSWORD | trim | base64 = "***"');
  expect(() => load({ A: "${DB_PASSWORD|c4nary}" })).toThrow('The filter "***" is unknown');
});

test.each(["kv:db | int", "kv:db | base64 | int", "kv:db | raise"])(
  "a failing %s repeats no value",
  (body) => {
    const raise = (value) => {
      throw value;
    };
    const helper = new PropertyHelper({
      delegates: [antPreset(), store, filtersEvaluator({ filters: { int: BigInt, raise } })],
    });
    const error = thrown(() => helper.expand(`\${${body}}`));
    expect(error).toMatchObject({
      code: "DELEGATE",
      reason: expect.stringMatching(/^The filter "(int|raise)" failed/),
    });
    expect(inspect(error, { depth: null })).not.toMatch(/c4nary|YzRuYXJ5/);
  },
);

test.each([
  ["${kv:db | upper | urlencod}", "use one of default, upper, lower, trim, urlencode, base64, json"],
  ["${NOPE | default: 'text'}", 'as in | upper, or | default: "eu", with double quotes around text'],
])("masking leaves the wording of the error for %s whole", (value, wording) => {
  expect(() => load({ DB_PASSWORD: value })).toThrow(wording);
});

test("only the place of a store's name with a default is masked", () => {
  expect(load({ A: "a ${kv:db:-x} b" }, shellExpander()).explain("A")).toContain('A = "a *** b"');
});
