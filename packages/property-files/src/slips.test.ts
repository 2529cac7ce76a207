import { expect, test } from "vitest";
import { parseDotenv, parseProperties, parsePropertyText } from "./index.js";

const words = (text) => text.raw[0].split("  ");

test.each(words`C:\Dev\sdk  C\:\temp  C:\\a\new  ..\lib\a.jar  \\server\share  file:/D:\tools`)(
  "the path %s loses a backslash",
  (value) => expect(parseProperties(`a=${value}`)[0].caveat).toMatch(/of a loses a backslash/),
);

test.each(
  words`C\:\\Dev\\sdk  C:/Dev  Error:\nnone\there  https\://a\=b  caf\u00e9s  C:/caf\u00e9  it\'s  a\ b`,
)("%s is meant", (value) => expect(parseProperties(`a=${value}`)[0].caveat).toBeUndefined());

test.each(words`'it'"'"'s'  'it'\''s'  'a'$B'c'  'a''b'  "a"'"'"b"  "a""b"  "$A"/"$B"`)(
  "%s has a shell's joined quotes",
  (value) => expect(parseDotenv(`A=${value}`)[0].caveat).toMatch(/of A keeps its inner quotes/),
);

test.each(words`"{"a":"","b":1}"  'it's'  'src 'self' 'none' x'  "a\"\""  "'a' 'b'"  ''  ""`)(
  "%s is one value",
  (value) => expect(parseDotenv(`A=${value}`)[0].caveat).toBeUndefined(),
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
