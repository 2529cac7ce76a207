import { loadConfig } from "@propertyhelper/config";
import { expect, test } from "vitest";
import { folder } from "../../../tests/fixtures.js";
import { composeSyntax } from "./index.js";

const load = (files, options) =>
  loadConfig({ cwd: folder(files), path: false, syntax: "compose", files: ["."], ...options });

test.each([
  [String.raw`A="a\\b\t\"\$B\q\0101"`, 'a\\b\t"$B\\qA'],
  [String.raw`A='it\'s \\ $B'`, String.raw`it's \\ $B`],
  ["B=1\nA=\\$B$$B#c # note", "\\1$B#c"],
  ["B=1\nA=`$B`", "`1`"],
  ["export A: 1 ", "1"],
  ['PASSED\nB="x" # note\nA="1\r\n2"', "1\n2"],
  ["N=1\nA=${N}\nN=2", "1"],
  ["N=1\nN=2\nN=3\nA=$N\nN=4\nN=5\nN=6", "3"],
  ["A=${N:-none}\nN=2", "none"],
  ["A=1\nB=$A\nA=$A$B${C-}\nC=3", "11"],
  ["A=$B\nB=$A", ""],
])("%j gives %j", async (text, expected) => {
  expect((await load({ ".env": text })).helper.getProperty("A")).toBe(expected);
});

test("a comment right after the = is the value, as in Compose, with a warning", async () => {
  const warnings = [];
  const { helper } = await load(
    { ".env": "A= # note\nB=#fff" },
    { onWarning: ({ owner }) => warnings.push(owner) },
  );
  expect([helper.expand("$A $B"), warnings]).toEqual(["# note #fff", ["A"]]);
});

test.each(['\nA="D:\\data\\"', "\nA B=1", '\nA="x"y"'])("%j is refused with its line", async (text) => {
  await expect(load({ ".env": text })).rejects.toMatchObject({ code: "SYNTAX", line: 2 });
});

test("a line sees all of a weaker file", async () => {
  const files = { ".env.local": "A=$N\nN=2", ".env": "\n\nN=1" };
  expect((await load(files, { files: Object.keys(files) })).helper.expand("$A$N")).toBe("12");
});

test.each([
  ["H=prod", "H=dev\nU=x://$H", "x://dev"],
  ["H='prod'\nH=$H!", "H=dev\nU=x://$H\nH=test", "x://dev"],
  ["H=prod", "U=x://${H:-none}", "x://none"],
])("a line does not see the stronger file %j from %j", async (stronger, weaker, expected) => {
  const files = { "a.env": stronger, "b.env": weaker };
  expect((await load(files, { files: Object.keys(files) })).helper.getProperty("U")).toBe(expected);
});

test("a line sees -D, and a stronger file that Compose does not read", async () => {
  const files = { "a.properties": "H=prod", "b.env": "H=dev\nP=1\nU=$H:$P" };
  const settings = [{ name: "P", value: "2", user: true }];
  expect((await load(files, { files: Object.keys(files), settings })).helper.getProperty("U")).toBe("prod:2");
});

test("only the comments of YAML are blanked", async () => {
  const kept = 'a: "x # $A"\r\nb: |\r\n  # $B\r\nc: x#$C\r\nd: [1, ';
  const { withoutComments } = composeSyntax();
  expect(await withoutComments(`# $X\r\n${kept}# $Y\r\n  2] # $Z`, "a/compose.yml")).toBe(
    `    \r\n${kept}    \r\n  2]     `,
  );
  expect(await withoutComments("# $X", "nginx.conf")).toBe("# $X");
});

test("a setting has the places of its name and of its value, inside any quote", () => {
  const text = '# note\r\n  export A = 1\r\nB="x\ny"\nC=';
  const settings = composeSyntax().parse({ path: ".env", format: "env", text }, () => {});
  const places = settings.map(({ nameAt, valueAt }) =>
    [nameAt, valueAt].map((it) => `${it.line}:${it.column}`),
  );
  expect(places).toEqual([
    ["2:10", "2:14"],
    ["3:1", "3:4"],
    ["5:1", "5:3"],
  ]);
});

test.each([
  ["{{ $tag := .Env.TAG }}\nservices:\n  web:\n    image: shop:{{ $tag }}\n", false],
  ["services:\n{% for it in all %}\n  web:\n    image: shop\n{% endfor %}\n", false],
  ["services:\n  web:\n    image: {{ image }}\n", false],
  [
    "services:\n  web:\n    command: |\n      run\n    {{- if .Debug }}\n    tty: true\n    {{- end }}\n",
    false,
  ],
  ['services:\n  web:\n    hostname: "{{.Node.Hostname}}"\n    command: ps --format {{.Name}}\n', true],
  ["configs:\n  page:\n    content: |\n      {{ range .Items }}\n\n      a: {{ .Name }}\n", true],
])("a Go or Jinja template is not claimed, and a value with braces is: %j", async (text, isClaimed) => {
  const context = { folder: folder({ "compose.yaml": text }), read: async () => text };
  expect(await composeSyntax().claims(["compose.yaml"], context)).toHaveLength(isClaimed ? 1 : 0);
});
