import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { activeEntries, parsePropertyText, readDocuments, readPropertyFile } from "./index.js";

const read = (name, content, options) => readPropertyFile(join(folder({ [name]: content }), name), options);
const rows = async (...args) => (await read(...args)).map(({ name, value, line }) => [name, value, line]);

const SAMPLES = {
  "a.properties": "#\na.b=café €\n\nc=1.\\\n  10\n",
  ".env.local": '#\nexport a.b="café €" # note\n\nc=1.10 # note\n',
  "a.json": '{"a":\n{"b": "café €"},\n\n"c": 1.10}\n',
  "a.yml": "a:\n  b: café €\n\nc: 1.10\n",
  "a.xml":
    '<properties>\n<entry key="a.b">café <![CDATA[€]]></entry>\n\n<entry\nkey="c">1.10</entry></properties>\n',
};
const SAVED = {
  plain: (text) => text,
  "with a mark": (text) => `\uFEFF${text}`,
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR, no last line end": (text) => text.replaceAll("\n", "\r").trimEnd(),
};

for (const [name, text] of Object.entries(SAMPLES)) {
  test.each(Object.entries(SAVED))(`${name} saved %s`, async (_how, save) => {
    expect(await rows(name.toUpperCase(), save(text))).toEqual([
      ["a.b", "café €", 2],
      ["c", "1.10", 4],
    ]);
  });
}

test.each([
  [
    "YAML's scalars stay as they are written",
    "a.yaml",
    "n: 007\nt: True\nz: ~\nl: [x, {__proto__: y}]",
    { n: "007", t: "True", z: "", "l.0": "x", "l.1.__proto__": "y" },
  ],
  [
    "YAML's merge keys and later documents count",
    "a.yaml",
    "b: &b {x: 1, y: {p: 2}}\nc: {y: 3, <<: *b}\n---\nd: |\n  e\n",
    { "b.x": "1", "b.y.p": "2", "c.x": "1", "c.y": "3", d: "e\n" },
  ],
  [
    "JSON's numbers keep their digits, and __proto__ is a key",
    "a.json",
    '{"__proto__": {"a": [true, null, 1e3, 12345678901234567890]}}',
    {
      "__proto__.a.0": "true",
      "__proto__.a.1": "",
      "__proto__.a.2": "1e3",
      "__proto__.a.3": "12345678901234567890",
    },
  ],
  [
    "a .env file has quotes, escapes and comments",
    ".env",
    'A=\'x\\n#\'\nB="1\n2\\n\\""\nC=\nD=a#b\nE= # none\nF=C:\\users',
    { A: "x\\n#", B: '1\n2\n"', C: "", D: "a#b", E: "", F: "C:\\users" },
  ],
  [
    "XML is read in the encoding that it declares",
    "a.xml",
    Buffer.from(
      '<?xml version="1.0" encoding="ISO-8859-2"?><properties><entry key="a">\xb1</entry></properties>',
      "latin1",
    ),
    { a: "ą" },
  ],
  ["YAML with only a comment has no values", "a.yaml", "# nothing\n", {}],
])("%s", async (_title, name, text, expected) => {
  expect(Object.fromEntries(await rows(name, text))).toEqual(expected);
});

test.each([
  [
    "a \\u without digits in .properties",
    "a.properties",
    "a=1\nb=x\\\n C:\\users",
    { code: "SYNTAX", line: 3, reason: expect.stringContaining("double each backslash") },
  ],
  ["JSON with a missing colon", "a.json", '{\n"a" 1}', { code: "SYNTAX", line: 2 }],
  ["JSON that is nested too deeply", "a.json", "[".repeat(100_000), { code: "LIMIT" }],
  ["YAML that is nested too deeply", "a.yaml", "[".repeat(100_000), { code: "LIMIT" }],
  ["a YAML alias inside its own anchor", "a.yaml", "a: &a [*a]", { code: "LIMIT" }],
  ["a YAML alias with no anchor", "a.yaml", "a: 1\nb: *c", { code: "SYNTAX", line: 2 }],
  ["YAML that is one scalar", "a.yaml", "just text", { code: "SYNTAX" }],
  ["XML that holds no properties", "a.xml", "<project/>", { code: "SYNTAX", line: 1 }],
  ["an unclosed quote in .env", ".env", 'A=1\nB="open\n', { code: "SYNTAX", line: 2 }],
  ["a key with a blank in .env", ".env", "A=1\nstray word=1", { code: "SYNTAX", line: 2 }],
  ["a binary file", "a.properties", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 1, 2]), { code: "BINARY" }],
  [
    "Latin-1 after a mark of UTF-8",
    "a.properties",
    Buffer.from("\xef\xbb\xbfa=1\nb=\xe9", "latin1"),
    { code: "ENCODING", line: 2 },
  ],
])("%s is refused with its place", async (_title, name, text, expected) => {
  await expect(read(name, text)).rejects.toMatchObject({ ...expected, file: expect.stringContaining(name) });
});

test("options force an encoding and set the size limit", async () => {
  expect(await rows("a.properties", "a=é", { encoding: "ISO-8859-1" })).toEqual([["a", "Ã©", 1]]);
  await expect(read("a.properties", "a=12", { limits: { fileBytes: 3 } })).rejects.toMatchObject({
    code: "LIMIT",
  });
  await expect(readPropertyFile(join(folder(), "none"))).rejects.toMatchObject({
    code: "IO",
    reason: "There is no such file.",
  });
});

test.each([
  [
    ["env.example", ".env-dev", ".envrc", "prod.env", "app.env.dist", ".env.json.env", "docker-env"],
    "export a=1",
  ],
  [["app.yaml.dist", "APP.YML.example", "env.yaml", "app.yml~"], "a: '1'"],
  [["app.json.in", ".env.json"], '{"a": 1}'],
  [["build-env.properties", "environment", "app.properties.sample"], "a 1"],
])("the format of %s is found", async (names, text) => {
  for (const name of names)
    expect(await rows(name, text, { onWarning: expect.unreachable })).toEqual([["a", "1", 1]]);
});

test.each([
  ["settings", "db:\n  host: h", /looks like yaml.*--input-format/],
  ["settings", '{"a": 1}', /looks like json/],
  ["settings", 'A="x"', /looks like env/],
  ["settings", "a=1\nb: 2\nc = \\\n  d", undefined],
  [".env", "A=1\n[section]", /:2: This line has no "="/],
  [".env", "A\nexport B # note", undefined],
  [
    "a.properties",
    "a=1\n#---\n# live\nspring.config.activate.on-profile=p",
    /:2: This #--- is next to a comment/,
  ],
  ["a.properties", "a=1\n#---\n# a heading\n#---\nb=2", undefined],
  ["a.yml", "a: 1\n---\nspring.profiles: dev", /:3: spring.profiles is not evaluated/],
])("%s holding %j warns of %s", async (name, text, message) => {
  const warnings = [];
  await read(name, text, { onWarning: (warning) => warnings.push(warning.message) });
  expect(warnings).toEqual(message ? [expect.stringMatching(message)] : []);
});

test.each([
  ["a", ["a"], true],
  ["a", [], false],
  ["default", [], true],
  ["!a", ["b"], true],
  ["a & b", ["a"], false],
  ["a | b", ["b"], true],
  ["a, b", ["b"], true],
  ["(a | b) & !(c & d)", ["a", "c"], true],
])("on-profile %s with %j counts: %s", async (expression, profiles, counts) => {
  const key = "spring.config.activate.on-profile";
  const texts = {
    "a.yml": `x: 1\n---\n${key}: ${JSON.stringify(expression.split(","))}\nx: 2`,
    "a.properties": `x=1\r\n#---\r\n${key}=${expression}\r\nx=2`,
  };
  for (const [name, text] of Object.entries(texts))
    expect(Object.fromEntries(await rows(name, text, { profiles })).x).toBe(counts ? "2" : "1");
});

test.each(["a & b | c", "(a", "a &", "a)"])("on-profile %s is refused", async (expression) => {
  const result = read("a.properties", `\nspring.config.activate.on-profile=${expression}`);
  await expect(result).rejects.toMatchObject({
    code: "SYNTAX",
    line: 2,
    file: expect.stringContaining("a.properties"),
  });
});

test.each([
  [{ "a.yml": "l: [x]", "b.json": '{"l": [{"p": 1}, 2], "m": [3]}' }, ["l.0", "m.0"]],
  [{ "a.yml": "l: []", "b.yml": "l: [1]" }, []],
  [{ "a.properties": "l=x,y", "b.yml": "l: [1, 2]" }, ["l"]],
  [{ "a.properties": "l[0]=x", "b.yml": "l: [1, 2]" }, ["l[0]"]],
  [{ "a.properties": "l[0]=1\nl[1]=2\n#---\nl[0]=x" }, ["l[0]"]],
  [{ "a.properties": "error.404=x", "b.yml": "error: {500: y}" }, ["error.404", "error.500"]],
])("a stronger list replaces a weaker one in %j", async (files, names) => {
  const path = folder(files);
  const read = await Promise.all(Object.keys(files).map((name) => readDocuments(join(path, name))));
  expect(
    activeEntries(read)
      .flat()
      .map(({ name }) => name),
  ).toEqual(names);
});

test("!!omap and !!pairs keep their values", async () => {
  expect(
    Object.fromEntries(await rows("a.yml", "%YAML 1.1\n---\no: !!omap [a: 1]\np: !!pairs [a: 2, a: 3]")),
  ).toEqual({ "o.0.a": "1", "p.0.a": "2", "p.1.a": "3" });
});

test("a text gives the entries that its file would", async () => {
  const yaml = "a: 1\n---\nspring.config.activate.on-profile: p\nb: [2]";
  const names = async (profiles) =>
    (await parsePropertyText(yaml, { format: "yaml", profiles })).map((it) => it.name);
  expect(await names([])).toEqual(["a"]);
  expect(await names(["p"])).toContain("b.0");
  expect(await parsePropertyText(SAMPLES["a.json"], { format: "json" })).toEqual(
    await read("a.json", SAMPLES["a.json"]),
  );
  await expect(parsePropertyText("", { format: "toml" })).rejects.toMatchObject({ code: "USAGE" });
});

test.each([
  ["A=# leave blank", ""],
  ["A=##\nB=1", ""],
  ["A=#fff # note", "#fff", /starts with "#"/],
  ['A="{"size":2}"', '{"size":2}'],
  ['A="{"c":"#fff"}" # a "note"', '{"c":"#fff"}'],
  ['A="D:\\data\\"\nB="x"', "D:\\data\\"],
  ['A="D:\\data\\" # note\nB=1', "D:\\data\\"],
  ["A='it's'", "it's"],
  ["A='it\\'s\nmore'\nB='x'", "it\\'s\nmore"],
  ['A="Shop" <a@example.org>\nB="x"', '"Shop" <a@example.org>', /follows the closing quote/],
])("%j in a .env file gives %j", async (text, value, warning = undefined) => {
  const warnings = [];
  const [entry] = await read(".env", text, { onWarning: ({ message }) => warnings.push(message) });
  expect([entry.value, warnings]).toEqual([value, warning ? [expect.stringMatching(warning)] : []]);
});

test.each([
  ["a=1\n#---\nb=2", 2],
  ["a=1\n# note\n\n#---\nb=2", 2],
  ["a=1\n! note\n#---\nb=2", 2],
  ["a=1\n# note\n#---\nb=2", 1],
  ["a=1\n#---\n\n# note\nb=2", 1],
  ["a=1\n #---\nb=2", 1],
  ["a=1\n#----\nb=2", 1],
])("%j has %d documents", async (text, count) => {
  expect(
    (await readDocuments(join(folder({ "a.properties": text }), "a.properties"))).documents,
  ).toHaveLength(count);
});

test.each([
  ["password: !Summer2024", "", 1],
  ["password: !Spring 24", "24", 1],
  ["password: !!str 24", "24", 0],
  ['password: "!Spring 24"', "!Spring 24", 0],
])("YAML's %s gives %j, with %i warnings of a tag", async (text, value, count) => {
  const warnings = [];
  const entries = await read("a.yml", text, { onWarning: ({ message }) => warnings.push(message) });
  expect(entries).toMatchObject([{ name: "password", value }]);
  expect(warnings).toEqual(
    Array(count).fill(expect.stringMatching(/a.yml:1: The value of password starts with "!"/)),
  );
});
