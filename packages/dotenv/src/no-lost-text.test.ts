import { join } from "node:path";
import { PropertyHelper } from "@propertyhelper/core";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { antPreset } from "@propertyhelper/preset-ant";
import { springPreset } from "@propertyhelper/preset-spring";
import { parseDotenv } from "@propertyhelper/property-files";
import { resolveAll } from "@propertyhelper/resolve";
import { describe, expect, test } from "vitest";
import { folder, thrown } from "../../../tests/fixtures.js";
import { dotenvSyntax, loadEnvSync } from "./index.js";

function load(text, options) {
  const warnings = [];
  const { values } = loadEnvSync({
    files: [join(folder({ ".env": text }), ".env")],
    env: { USER: "ada" },
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  return { values, warnings };
}

const under = (delegates) => (text) => {
  const helper = new PropertyHelper({ delegates, properties: { USER: "ada" } });
  return Object.fromEntries(resolveAll(helper, parseDotenv(text)));
};

const KEY_LINE = "MIIE".padEnd(64, "Ab1");

const READ = [
  ["A=tea$pot7", "tea$pot7"],
  ["A=$host/x", "$host/x"],
  ["A=ab$CD", "ab$CD"],
  ["A=é$CD", "é$CD"],
  ["A=$2b$10$N9qo8u.Lk", "$2b$10$N9qo8u.Lk"],
  ["A=pa$$word $$USER $$$USER \\$USER", "pa$$word $$USER $$ada $USER"],
  ["A=v$USER", "vada"],
  ["host=h\nA=$host/x", "h/x"],
  ["A: 1 # note", "1"],
  ['export A : "b=c"', "b=c"],
  ["A=${N:=x} ${N=y} ${USER:=z}", "x y ada"],
  ["app-id=1\nA=${app-id:-x} ${a.b:-y}", "1 y"],
  ["A='top\nsay \\'hi\\'\nend'", "top\nsay \\'hi\\'\nend"],
  ["A='C:\\dir\\'\nB='#fff'", "C:\\dir\\"],
  ["A='C:\\dir\\'\nB=',x'", "C:\\dir\\"],
  ['A="a;" # b,', "a;"],
  ["A=a,\nB=b", "a,"],
  ["A=C:\\dir\\\n\nB=b", "C:\\dir\\"],
  ["A=-----BEGIN PRIVATE KEY-----\nB=b", "-----BEGIN PRIVATE KEY-----"],
  ["PASSWORD=tea$pot7\nA=$PASSWORD", "tea$pot7"],
  ["TOKEN=a${USER}-$USER$USER\nA=$TOKEN", "aada-adaada"],
  ["A=pg://u:$USER@h/db$USER", "pg://u:ada@h/dbada"],
];

const REFUSED = [
  ["PASSWORD=Tr0ub$USER!", /replaced by a variable.*single quotes/],
  ["PASSWORD=ab!$XY9", /dropped.*single quotes/],
  ["A=pg://u:Tr0ub$USER@h", /replaced by a variable/],
  ["A=pg://u:$XY9!@h", /dropped/],
  ...["A+=1", "A:=1", "A?=1"].map((line) => [line, /There is no ".="/]),
  ['"A"=1', /cannot stand in quotes/],
  ...["PORT:80", "PORT 80", "DB_HOST db"].map((line) => [line, /expected NAME=value/]),
  ...['A="x";', "A='x' , # note", 'A="x"; B="y"', 'A="x\ny";'].map((line) => [line, /follows the closing/]),
  ["A=-----BEGIN CERTIFICATE-----\nQUJD\nR0hJSg==\n-----END CERTIFICATE-----", /goes on in the next line/],
  ["A=-----BEGIN CERTIFICATE-----\nR0hJSg==\n-----END CERTIFICATE-----", /all of the key in quotes/],
  [`A=${KEY_LINE}\n${KEY_LINE}`, /goes on/],
  ...['A={\n  "b": 1\n}', "A=one \\\n  --two=2", "A=a,\n  b", 'A=\n"b"'].map((text) => [text, /goes on/]),
  ...["A=${vault:db}", "A=${vault:db:-x}", "A=${USER#a}", "A=${}"].map((line) => [
    line,
    /No delegate answers/,
  ]),
];

describe.each([
  ["loadEnv", (text) => load(text).values],
  ["loadEnv with CRLF and a mark", (text) => load(`\ufeff${text.replaceAll("\n", "\r\n")}\r\n`).values],
  ["Ant's syntax", under(antPreset())],
  ["Ant's syntax with nesting", under([antPreset(), nestedExpander()])],
])("%s", (_route, read) => {
  test.each(READ)("reads %j as %j", (text, value) => expect(read(text).A).toBe(value));
  test.each(REFUSED)("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));
});

test("Spring's syntax keeps its own placeholders, and the text of a password", () => {
  expect(under(springPreset())("A=${PORT:80}\nB=tea$pot7")).toEqual({ A: "80", B: "tea$pot7" });
});

test("a delegate may answer what is no plain name", () => {
  const delegates = [stringOpsEvaluator(), nestedExpander()];
  expect(load("A=${USER#a}\nN=USER\nB=${${N}}", { delegates }).values).toMatchObject({ A: "da", B: "ada" });
});

test("a name that stays as text gets a warning, and one in capitals that stands apart is empty", () => {
  const warning = expect.stringMatching(/uses an unset name/);
  expect(load("A=tea$pot7\nB=x/$NONE\nPASSWORD=$NONE")).toEqual({
    values: { A: "tea$pot7", B: "x/", PASSWORD: "" },
    warnings: [warning, warning, warning],
  });
});

test("a heading and a shell's command are skipped, and are no error", () => {
  const { values, warnings } = load("DATABASE SETTINGS\nA=1\nsource ./more\nhttps://example.org");
  expect([values, warnings.length]).toEqual([{ A: "1" }, 3]);
});

test("the option secrets decides what is a secret, but turning masks off changes no answer", () => {
  expect(() => load("PIN=1$USER", { secrets: ["PIN"] })).toThrow(/piece of a secret/);
  expect(load("TOKEN=1$USER", { secrets: ["!TOKEN"] }).values.TOKEN).toBe("1ada");
  expect(() => load("TOKEN=1$USER", { secrets: false })).toThrow(/piece of a secret/);
  const entries = dotenvSyntax({ secrets: ["PIN"] }).parse({ format: "env", text: "PIN=1$A\nA=2" });
  expect(() => resolveAll(new PropertyHelper(), entries)).toThrow(/piece of a secret/);
});

test.each(["PASSWORD=Tr0ub$USER!", "PASSWORD=ab!$XY9", "A=pg://u:Tr0ub$USER@h", "A=pg://u:$XY9!@h"])(
  "the error for %s shows no piece of it",
  (text) => {
    const error = thrown(() => load(text));
    expect(`${error.message} ${JSON.stringify(error)}`).not.toMatch(/Tr0ub|USER|XY9/);
  },
);
