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

test("only the comments of YAML are blanked", async () => {
  const kept = 'a: "x # $A"\r\nb: |\r\n  # $B\r\nc: x#$C\r\nd: [1, ';
  const { withoutComments } = composeSyntax();
  expect(await withoutComments(`# $X\r\n${kept}# $Y\r\n  2] # $Z`, "a/compose.yml")).toBe(
    `    \r\n${kept}    \r\n  2]     `,
  );
  expect(await withoutComments("# $X", "nginx.conf")).toBe("# $X");
});
