import { readFile } from "node:fs/promises";
import { PropertyError } from "@propertyhelper/core";
import { dotenvSyntax } from "@propertyhelper/dotenv";
import delimited from "@propertyhelper/expander-delimited";
import antPreset from "@propertyhelper/preset-ant";
import antSyntax from "@propertyhelper/syntax-ant";
import composeSyntax from "@propertyhelper/syntax-compose";
import envsubstSyntax from "@propertyhelper/syntax-envsubst";
import springSyntax from "@propertyhelper/syntax-spring";
import { expect, test } from "vitest";
import { checkSyntax } from "./index.js";

const env = { ".env": '# A comment\nA=1\nB="two\nlines"\nC=${A:-x} # another\n' };

test.each([
  [antSyntax(), { texts: ["${a}"], templates: { "build.xml": "<project/>" } }],
  [composeSyntax(), { texts: ["${a-b}"], files: env, templates: { "compose.yaml": "a: $A # $B\n" } }],
  [dotenvSyntax(), { texts: ["$A"], files: env }],
  [envsubstSyntax(), { texts: ["$A ${B:-1}"] }],
  [springSyntax(), { texts: ["${a:b}"], files: { "application.yml": "a: 1" } }],
  [
    { name: "two", delegates: [antPreset(), delimited({ open: "<", close: ">" })] },
    { texts: ["${a}", "<a>"] },
  ],
  [
    {
      name: "own members",
      delegates: [],
      version: 2,
      entries: [],
      parse() {
        return this.entries;
      },
    },
  ],
])("$name keeps the contract", async (syntax, examples) => {
  await expect((async () => checkSyntax(syntax, examples))()).resolves.toBeUndefined();
});

const entryOf = (line, index) => ({ name: line[0], value: line.slice(2), line: index + 1 });
const parse = ({ text }) => text.split(/\r?\n/).filter(Boolean).map(entryOf);
const sound = { name: "my", delegates: antPreset(), parse };
const examples = { texts: ["${a} # b"], files: { "a.ini": "a=1\nb=${a}\n" } };
const seen = [];

test("a syntax that does not wait is checked at once", () => {
  expect(checkSyntax(sound, examples)).toBeUndefined();
  expect(() => checkSyntax({ ...sound, environment: 1, filesIn: () => "a" }, examples)).toThrow(
    "The contract is broken.\n- my: environment must be true or false.\n- my: filesIn on a folder must give a list of strings.",
  );
});

test.each([[() => sound], [Promise.resolve(sound)], [{ name: "a delegate", evaluate() {} }], [undefined]])(
  "%o is no syntax",
  (value) => expect(() => checkSyntax(value)).toThrow("must be { name, delegates }"),
);

test.each([
  [/my: it finds no placeholder in "\$\{a\} # b"/, { delegates: [] }],
  [
    /stuck: .* without advancing/,
    { delegates: { name: "stuck", triggers: "$", readPlaceholder: () => "a" } },
  ],
  [/enviroment is unknown, .* environment/, { enviroment: true }],
  [/claim is unknown, .* claims/, { claim: () => [] }],
  [/filesIn must be a function/, { filesIn: ["a.ini"] }],
  [/defaultFormat must be one of/, { defaultFormat: "ini" }],
  [/filesIn gave a promise/, { filesIn: async () => [] }],
  [/defaultFiles .* a list of strings/, { defaultFiles: () => "a.ini" }],
  [/variablesFor .* a list of strings/, { variablesFor: (name) => name }],
  [/parse gave a promise/, { parse: () => Promise.reject(Error("late")) }],
  [/parse on "a.ini" must give a list/, { parse: () => ({ a: 1 }) }],
  [/parse on "a.ini" must give a list/, { parse: () => [{ key: "a", value: "1" }] }],
  [/parse must give onWarning a PropertyError/, { parse: (_, warn) => warn("text") }],
  [/puts "a" on line 0/, { parse: (file) => parse(file).map((it, line) => ({ ...it, line })) }],
  [/CRLF line ends gives other/, { parse: ({ text }) => text.split("\n").filter(Boolean).map(entryOf) }],
  [/second time, gives other/, { parse: (file) => seen.push(...parse(file)) && [...seen] }],
  [
    /cut off after "a" threw TypeError/,
    { parse: (file) => parse(file).map((it) => ({ ...it, value: /.+/.exec(it.value)[0] })) },
  ],
  [
    /parse on "a.ini" threw PropertyError: No/,
    {
      parse() {
        throw new PropertyError("SYNTAX", "No.");
      },
    },
  ],
  [/readSettings .* must give a list/, { readSettings: async () => {} }],
  [/readSettings .* drops the -D/, { readSettings: (sources, { read }) => read(sources.at(-1)) }],
  [/context.read .* threw Error: ENOENT/, { readSettings: (sources) => readFile(sources.at(-1).file) }],
  [/withoutComments .* must keep the length/, { withoutComments: async (text) => text.replace(/#.*/, "") }],
  [/withoutComments .* keep the length/, { withoutComments: (text) => `${text} ` }],
  [/caveatsIn .* must give a list/, { caveatsIn: () => ["odd"] }],
  [/caveatsIn .* offset 0, where/, { caveatsIn: () => [{ reason: "Odd.", reference: "${a}", offset: 0 }] }],
  [/claims .* must give a list/, { claims: (files) => ({ files }) }],
  [/claims .* must give a list/, { claims: async (names) => names.map((file) => ({ file })) }],
  [/empty folder claims "a.ini", which is not there/, { claims: () => [{ files: ["a.ini"] }] }],
  [/claims on a.ini claims none/, { claims: () => [] }],
  [/plainName .* must give that again/, { plainName: (name) => name.replace(/\W/, "") }],
])("it finds %s, and nothing else", async (message, members) => {
  const error = await (async () => checkSyntax({ ...sound, ...members }, examples))().catch((it) => it);
  expect(error).toBeInstanceOf(PropertyError);
  expect(error.message.split("\n- ").slice(1)).toEqual([expect.stringMatching(message)]);
});

test("readSettings gets what parse gives from context.read", async () => {
  let names: string[] = [];
  async function readSettings(sources, { read }) {
    const settings = (await Promise.all(sources.map(read))).flat();
    names = settings.map(({ name }) => name);
    return settings;
  }
  await checkSyntax({ ...sound, readSettings }, examples);
  expect(names).toEqual(["testkit.key", "a", "b"]);
});

test("the example files and templates are filled, each value with its owner", () => {
  const expander = {
    name: "owned",
    triggers: "<",
    readPlaceholder(text, pos) {
      if (text[pos.index] !== "<") return undefined;
      pos.index++;
      return { name: "a", evaluate: ({ owner }) => owner?.nope() };
    },
  };
  const syntax = {
    name: "s",
    delegates: [antPreset(), expander],
    parse: ({ text }) => [{ name: "k", value: text }],
  };
  expect(() => checkSyntax(syntax, { files: { f: "<" } })).toThrow(/cannot fill the value of "k"/);
  expect(() => checkSyntax(syntax, { templates: { t: "${b" } })).toThrow(/cannot fill "t"/);
});
