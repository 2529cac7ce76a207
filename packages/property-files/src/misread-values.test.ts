import { describe, expect, test } from "vitest";
import { parseDotenv, parseProperties, parsePropertyText } from "./index.js";

const words = (text) => text.raw[0].split("  ");

test.each(words`C:\Dev\sdk  C\:\temp  C:\\a\new  ..\lib\a.jar  \\server\share  file:/D:\tools`)(
  "the path %s loses a backslash",
  (value) => expect(parseProperties(`a=${value}`)[0].caveat).toMatch(/of a loses a backslash/),
);

test.each(
  words`C\:\\Dev\\sdk  C:/Dev  Error:\nnone\there  https\://a\=b  caf\u00e9s  C:/caf\u00e9  it\'s  a\ b  Q:\nWhat  Q:\nwho is it?  A:\r\n1.`,
)("%s is meant", (value) => expect(parseProperties(`a=${value}`)[0].caveat).toBeUndefined());

test.each(
  words`'it'"'"'s'  'it'\''s'  'a'$B'c'  'a''b'  "a"'"'"b"  "a""b"  "$A"/"$B"  a"b c"  a'b c'  $A/"b c"/d`,
)("%s has a shell's joined quotes", (value) =>
  expect(parseDotenv(`A=${value}`)[0].caveat).toMatch(/of A keeps its inner quotes/),
);

test.each(words`"{"a":"","b":1}"  'it's'  'src 'self' 'none' x'  "a\"\""  "'a' 'b'"  ''  ""`)(
  "%s is one value",
  (value) => expect(parseDotenv(`A=${value}`)[0].caveat).toBeUndefined(),
);

test.each(words`{"a":"b"}  ["a"]  --name="a b"  src 'self'  O'Brien's  it's Bob's  5"  say "a"`)(
  "the quotes in %s are text",
  (value) => expect(parseDotenv(`A=${value}`)[0].caveat).toBeUndefined(),
);

describe.each([
  ["env", (value) => `a=${value}`],
  ["yaml", (value) => `a: ${value} # note`],
  ["json", (value) => `{"a": ${value}}`],
])("in double quotes in %s", (format, textOf) => {
  const caveatOf = async (value) => (await parsePropertyText(textOf(`"${value}"`), { format }))[0].caveat;

  test.each(words`C:\new\reports  C:\temp\new  C:\\a\new  .\reports  \\server\new  sqlite:///D:\new.db`)(
    "the path %s loses a backslash",
    async (value) => expect(await caveatOf(value)).toMatch(/of a loses a backslash/),
  );

  test.each(words`C:\\new\\reports  C:/new  Q:\nWhat  Plan B:\nnone  one\ntwo  C:/caf\u00e9  \\d+\n`)(
    "%s is meant",
    async (value) => expect(await caveatOf(value)).toBeUndefined(),
  );
});

test.each(words`"C:\temp\Dev"  'C:\new'  C:\new`)("%s keeps its backslashes in .env", (value) =>
  expect(parseDotenv(`A=${value}`)[0].caveat).toBeUndefined(),
);

/** What is said of a text in which each "~" is a no-break space. */
async function saidOf(text) {
  const said = [];
  const hear = ({ message }) => said.push(message);
  await parsePropertyText(text.replaceAll("~", "\u00a0"), { format: "yaml", onWarning: hear }).catch(hear);
  return said.join("\n");
}

test.each([
  "db:\n~~host: h",
  "db:\n  host:~h",
  "l:\n  -~a",
  "a: 1\nb: x~",
  "a: 1\nb:~2\nc: 3",
  "a:\n~~- x\nb: 1",
])("%j has a no-break space in its layout", async (text) =>
  expect(await saidOf(text)).toMatch(/2.* has a no-break space/),
);

test.each(["a: 10~km", "a: Note:~x", 'a: "~"', "a: |\n  ~~x", "a: 1 #~x"])(
  "in %j it is text",
  async (text) => {
    expect(await saidOf(text)).toBe("");
  },
);
