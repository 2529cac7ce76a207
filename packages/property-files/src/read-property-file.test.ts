import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { readPropertyFile } from "./index.js";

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
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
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
    "a.yaml",
    "n: 007\nt: True\nz: ~\nl: [x, {__proto__: y}]",
    { n: "007", t: "True", z: "", "l.0": "x", "l.1.__proto__": "y" },
  ],
  [
    "a.yaml",
    "b: &b {x: 1, y: {p: 2}}\nc: {y: 3, <<: *b}\n---\nd: |\n  e\n",
    { "b.x": "1", "b.y.p": "2", "c.x": "1", "c.y": "3", d: "e\n" },
  ],
  [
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
    ".env",
    'A=\'x\\n#\'\nB="1\n2\\n\\""\nC=\nD=a#b\nE= # none\nF=C:\\users',
    { A: "x\\n#", B: '1\n2\n"', C: "", D: "a#b", E: "", F: "C:\\users" },
  ],
  [
    "a.xml",
    Buffer.from(
      '<?xml version="1.0" encoding="ISO-8859-2"?><properties><entry key="a">\xb1</entry></properties>',
      "latin1",
    ),
    { a: "ą" },
  ],
  ["a.yaml", "# nothing\n", {}],
])("the values of %s, case %#", async (name, text, expected) => {
  expect(Object.fromEntries(await rows(name, text))).toEqual(expected);
});

test.each([
  [
    "a.properties",
    "a=1\nb=x\\\n C:\\users",
    { code: "SYNTAX", line: 3, reason: expect.stringContaining("double each backslash") },
  ],
  ["a.json", '{\n"a" 1}', { code: "SYNTAX", line: 2 }],
  ["a.json", "[".repeat(100_000), { code: "LIMIT" }],
  ["a.yaml", "[".repeat(100_000), { code: "LIMIT" }],
  ["a.yaml", "a: &a [*a]", { code: "LIMIT" }],
  ["a.yaml", "a: 1\nb: *c", { code: "SYNTAX", line: 2 }],
  ["a.yaml", "just text", { code: "SYNTAX" }],
  ["a.xml", "<project/>", { code: "SYNTAX", line: 1 }],
  [".env", 'A=1\nB="open\n', { code: "SYNTAX", line: 2 }],
  [".env", "A=1\nstray", { code: "SYNTAX", line: 2 }],
  ["a.properties", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 1, 2]), { code: "BINARY" }],
  ["a.properties", Buffer.from("\xef\xbb\xbfa=1\nb=\xe9", "latin1"), { code: "ENCODING", line: 2 }],
])("%s is refused with its place, case %#", async (name, text, expected) => {
  await expect(read(name, text)).rejects.toMatchObject({ ...expected, file: expect.stringContaining(name) });
});

test("options force an encoding and set the size limit", async () => {
  expect(await rows("a.properties", "a=é", { encoding: "ISO-8859-1" })).toEqual([["a", "Ã©", 1]]);
  await expect(read("a.properties", "a=12", { limits: { fileBytes: 3 } })).rejects.toMatchObject({
    code: "LIMIT",
  });
  await expect(readPropertyFile(join(folder(), "none"))).rejects.toMatchObject({
    code: "IO",
    reason: "no such file",
  });
});
