import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { command } from "../../../tests/command.js";
import { folder } from "../../../tests/fixtures.js";

const run = (files, line, env, ...more) => command(folder(files), [...line.split(" "), ...more], { env });

function data(files, line, env) {
  const { status, stdout, stderr } = run(files, line, env);
  expect([status, stderr]).toEqual([0, ""]);
  return parse(stdout);
}

const STORE = `export default { name: "store", prefix: "store:", async evaluate(name) {
  if (name !== "store:key") throw Error("not needed");
  return "a #b";
} };`;

describe("--escape yaml", () => {
  test("every problem has its place in the template", () => {
    const files = { "c.yaml": '# $OLD\na: "\\t$A"\nb: |\n  x ${B:?set it}\n' };
    const { status, stdout, stderr } = run(files, "expand c.yaml --syntax compose --escape yaml");
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^c.yaml:2:7: warning: \$A is unset.*\nc.yaml:4:5: error: .*set it.*\n$/);
  });

  test.each(["expand", "check"])("%s refuses a template that is not YAML", (name) => {
    const { status, stderr } = run({ "c.yaml": "a: 1\n b: ${A}\n" }, `${name} c.yaml --escape yaml`);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^c.yaml:1:4: error: The template is not valid YAML/);
  });

  test.each(["ant", "compose", "spring"])("under %s, lists and maps are values", (syntax) => {
    const files = {
      "a.yaml": "hosts: [a, {n: 1, s: '1'}]\nnone: []\nblank: {}\npeers: ${hosts}\n",
      "c.yaml": '- ${hosts}\n- "${none}"\n- ${blank}\n- ${peers}\n',
    };
    const hosts = ["a", { n: 1, s: "1" }];
    expect(data(files, `expand c.yaml -p a.yaml --escape yaml --syntax ${syntax}`)).toEqual([
      hosts,
      [],
      {},
      hosts,
    ]);
  });

  test.each([
    ["a: !!str ${hosts}", "c.yaml:1:10: error: A list or a map cannot be tagged !!str"],
    ['a: ["x" "y"]', "(missing , or : between flow sequence items)"],
  ])("%s is refused", (template, message) => {
    const files = { "a.yaml": "hosts: [a]", "c.yaml": template };
    expect(run(files, "expand c.yaml -p a.yaml --escape yaml").stderr).toContain(message);
  });

  test("a number in a list or a map keeps its spelling", () => {
    const numbers = "{mode: 0400, tag: 1.10, sha: 123e456, hex: 0x1F, far: .inf, less: -1}";
    const files = { "a.yaml": `all: ${numbers}`, "c.yaml": "a: ${all}" };
    expect(run(files, "expand c.yaml -p a.yaml --escape yaml").stdout).toBe(`a: ${numbers}`);
    expect(run(files, "get all --json -p a.yaml").stdout.replace(/\s/g, "")).toBe(
      '{"mode":"0400","tag":1.10,"sha":123e456,"hex":31,"far":".inf","less":-1}',
    );
  });

  test("an operator sees a list, and a list inside a text gets a hint", () => {
    const files = {
      "a.yaml": "hosts: [a]",
      "c.yaml": "- ${hosts:-x}\n- ${hosts:+x}\n- x${hosts}\n- ${U:-$hosts}\n",
    };
    const { stdout, stderr } = run(files, "expand c.yaml -p a.yaml --escape yaml --syntax compose");
    expect(stdout).toBe('- [a]\n- x\n- x\n- ""\n');
    expect(stderr.match(/it is a list or a map, so name an item such as "hosts.0"/g)).toHaveLength(2);
  });

  test("a store is asked only for what the branch needs", () => {
    const files = {
      "s.mjs": STORE,
      "a.yaml": "db:\n  key: ${store:key}\nother: ${store:other}",
      "c.yaml": "a: ${db}",
    };
    expect(data(files, "expand c.yaml --escape yaml -p a.yaml --use ./s.mjs")).toEqual({
      a: { key: "a #b" },
    });
    expect(data(files, "get db --json -p a.yaml --use ./s.mjs")).toEqual({ key: "a #b" });
  });
});

describe("trees", () => {
  test.each([
    ["a.yaml", "n: 1.50\nbig: 12345678901234567890\nhex: 0x1F\ns: '1'\nt: True\nz: ~\nl: []\nm: {}\n"],
    [
      "a.json",
      '{"n": 1.50, "big": 12345678901234567890, "hex": 31, "s": "1", "t": true, "z": null, "l": [], "m": {}}',
    ],
  ])("%s keeps its types, and a number its spelling", (name, text) => {
    expect(run({ [name]: text }, `list --format tree -p ${name}`).stdout.replace(/\s/g, "")).toBe(
      '{"n":1.50,"big":12345678901234567890,"hex":31,"s":"1","t":true,"z":null,"l":[],"m":{}}',
    );
  });

  test("a key keeps its dots, and a map its numbers", () => {
    const tree = {
      notes: { "example.org/a": "x" },
      codes: { 0: "a" },
      rows: [[1], [], { a: [] }],
      ["__proto__"]: { a: 1 },
    };
    const files = { "a.json": JSON.stringify(tree) };
    expect(data(files, "list --format tree -p a.json")).toEqual(tree);
    expect(data(files, "get notes --json -p a.json")).toEqual(tree.notes);
    expect(data(files, "get notes.example --json -p a.json")).toEqual({ "org/a": "x" });
    expect(data({ "a.json": "[1, [2]]" }, "list --format tree -p a.json")).toEqual([1, [2]]);
  });

  test("flat names nest, and none is lost", () => {
    const files = { "a.properties": "a.b.c=2\na=1\nl[0]=x\nl[1].k=y\ne.404=z\n" };
    expect(data(files, "list --format tree -p a.properties")).toEqual({
      a: "1",
      "a.b": { c: "2" },
      l: ["x", { k: "y" }],
      e: { 404: "z" },
    });
    expect(data({}, "list --format tree")).toEqual({});
  });

  test("an override takes the type of what it replaces, if it reads as that", () => {
    const files = {
      "a.yaml": "a: 1\nb: 1\nc: true\nd: true\ne: '1'\nf: 1\ng: ${a}\nh: 1\nl: [1]",
      "b.yaml": "f: '2'",
    };
    const line =
      "list --format tree -p b.yaml -p a.yaml -Da=2 -Db=012 -Dc=false -Dd=yes -De=2 -Dg=3 -Dl.0=2 -Dnew=1 --syntax compose";
    expect(data(files, line, { h: "5" })).toEqual({
      a: 2,
      b: "012",
      c: false,
      d: "yes",
      e: "2",
      f: "2",
      g: 3,
      h: 5,
      l: [2],
      new: "1",
    });
  });

  test("Spring's scalars have Spring's types", () => {
    const files = { "application.yaml": "a: off\nb: 1.5\nserver:\n  port: 1\nl: []" };
    expect(data(files, "list --format tree -p . --syntax spring", { SERVER_PORT: "2" })).toEqual({
      a: false,
      b: 1.5,
      server: { port: 2 },
      l: [],
    });
  });

  test("a value that is one placeholder keeps its type", () => {
    const files = { "a.yaml": "a: ${b}\nb: ${c}\nc: 1\nd: ${c}${c}\ne: ${m}\nm: {k: [true]}" };
    expect(data(files, "list --format tree -p a.yaml --strict -De.x=y")).toEqual({
      a: 1,
      b: 1,
      c: 1,
      d: "11",
      e: { k: [true], x: "y" },
      m: { k: [true] },
    });
    expect(run(files, "get a --json -p a.yaml").stdout).toBe("1\n");
    expect(run(files, "get nope --json -p a.yaml")).toMatchObject({ status: 1, stdout: "" });
  });

  test("a map that holds itself, or multiplies, is an error", () => {
    expect(run({ "a.yaml": "a:\n  b: ${a}" }, "get a --json -p a.yaml").stderr).toMatch(
      /^a.yaml:2: error: .*holds itself/,
    );
    expect(run({ "a.yaml": "a: ${b}\nb: ${a}" }, "get a --json -p a.yaml").stderr).toMatch(/circular/);
    const lines = Array.from(
      { length: 40 },
      (_, index) => `l${index + 1}: ["\${l${index}}", "\${l${index}}"]`,
    );
    expect(run({ "a.yaml": `l0: [a]\n${lines.join("\n")}` }, "get l40 --json -p a.yaml").stderr).toMatch(
      /beyond the limits/,
    );
  });

  const KINDS = { scalar: false, list: ["a", "b"], map: { cert: "c" }, "empty list": [], "empty map": {} };
  test.each(
    Object.keys(KINDS).flatMap((stronger) =>
      Object.keys(KINDS).flatMap((weaker) =>
        stronger.endsWith(weaker.replace("empty ", "")) ? [] : [[stronger, weaker]],
      ),
    ),
  )("a stronger %s replaces a weaker %s", (stronger, weaker) => {
    const text = (kind, more) => JSON.stringify({ app: { tls: KINDS[kind], ...more } });
    const files = { "a.json": text(stronger), "b.json": text(weaker, { port: 1 }) };
    expect(data(files, "get app.tls --json -p a.json -p b.json")).toEqual(KINDS[stronger]);
    expect(data(files, "list --format tree -p a.json -p b.json")).toEqual({
      app: { tls: KINDS[stronger], port: 1 },
    });
  });

  test("an empty list or map keeps its place", () => {
    const { stdout } = run({ "a.yaml": "m: {k: [], l: {}, n: 1}" }, "get m --json -p a.yaml");
    expect(Object.keys(JSON.parse(stdout))).toEqual(["k", "l", "n"]);
  });

  test.each([
    ["b.yaml", "db: null"],
    ["b.yaml", "db: ~"],
    ["b.json", '{"db": null}'],
  ])("a stronger null in %s removes what was under it", (name, text) => {
    const files = { "a.yaml": "db: {host: h, l: [1]}\ndbx: 1", [name]: text };
    expect(run(files, `list -p ${name} -p a.yaml`).stdout).toBe("db=\ndbx=1\n");
    expect(data(files, `list --format tree -p ${name} -p a.yaml`)).toEqual({ db: null, dbx: 1 });
    expect(data(files, `get db --json -p ${name} -p a.yaml -Ddb.user=u`)).toEqual({ user: "u" });
    expect(data(files, `get db --json -p a.yaml -p ${name}`)).toEqual({ host: "h", l: [1] });
    expect(run(files, `get db.host -p ${name} -p a.yaml --syntax spring`).stdout).toBe("h\n");
  });
});

describe("an override of a list's item", () => {
  const properties = (files, line) => data(files, `list --format json ${line}`);

  test.each([
    ["h: [a, b]", "h[0]=z\nh[1]=y\nh[2]=x", "-p b.properties -p a.yaml"],
    ["h: [z, y, x]", "h[0]=a\nh[1]=b\nh[2]=c", "-p a.yaml -p b.properties"],
  ])("counts in both spellings, for %j and %j with %s", (yaml, flat, line) => {
    expect(properties({ "a.yaml": yaml, "b.properties": flat }, line)).toEqual({
      ...{ "h.0": "z", "h.1": "y", "h.2": "x" },
      ...{ "h[0]": "z", "h[1]": "y", "h[2]": "x" },
    });
  });

  test.each([
    ["u: [{n: r, admin: true}, {n: s}]", "-Du[0]=g", ["g", { n: "s" }], "u.0.admin"],
    ["u: [{n: r, admin: true}]", "-Du.0=g", ["g"], "u.0.admin"],
    ["u: [{n: r, roles: [admin]}]", "-Du[0].roles=none", [{ n: "r", roles: "none" }], "u.0.roles.0"],
    ["u: [root]", "-Du[0].n=g", [{ n: "g" }], "u.0"],
    ["u: [root]", "-Du=g", "g", "u.0"],
  ])("replaces another kind whole: %s with %s", (yaml, flag, u, gone) => {
    expect(data({ "a.yaml": yaml }, `list --format tree -p a.yaml ${flag}`)).toEqual({ u });
    expect(Object.keys(properties({ "a.yaml": yaml }, `-p a.yaml ${flag}`))).not.toContain(gone);
  });
});

test.each([
  ["u: [1]\n---\nu: {a: 1}", { a: 1 }],
  ["u: {a: 1}\n---\nu: [1]", [1]],
  ["u: 1\n---\nu: {a: 1}", { a: 1 }],
  ["u: {a: 1}\n---\nu: 1", 1],
  ["u: {a: 1}\n---\nu: {b: 2}", { a: 1, b: 2 }],
])("under Spring, the tree of %j has the later document's kind", (text, u) => {
  expect(data({ "application.yml": text }, "list --format tree -p . --syntax spring")).toEqual({ u });
});
