import { PropertyError } from "@propertyhelper/core";
import { SaxesParser } from "saxes";
import type { Entry } from "./entry.js";

/** Parses Java's XML properties: `<properties><entry key="name">value</entry></properties>`. No DTD is ever read. */
export function parseXmlProperties(text: string, places = false): Entry[] {
  const parser = new SaxesParser();
  const entries: Entry[] = [];
  let entry: Entry | undefined;
  let depth = 0;
  let line = 1;
  let nameAt: Entry["nameAt"];

  function fail(reason: string): never {
    throw new PropertyError("SYNTAX", reason, { line: parser.line, column: parser.column });
  }

  function addText(content: string): void {
    if (entry) entry.value += content;
  }

  parser.on("error", ({ message }) => {
    const problem = message.replace(/^\d+:\d+: |\.$/g, "");
    // Inside an entry, what the library quotes may be a piece of a secret.
    fail(`The text is not valid XML: ${entry ? problem.replace(/: (?!entry$).*/s, "") : problem}.`);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentagstart", () => {
    // The parser has read one character past the name, which may be a line end.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on("attribute", ({ name, value }) => {
    // The parser has just read the closing quote.
    if (name === "key") nameAt = { line: parser.line, column: Math.max(1, parser.column - value.length) };
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (entry) fail('A tag does not belong here, inside an entry; write "&lt;" for a "<" in a value.');
    const expected = [["properties"], ["entry", "comment"]][depth++];
    if (!expected?.includes(name))
      fail(`<${name}> does not belong here: expected <properties> with <entry key="..."> inside.`);
    if (name !== "entry") return;
    entry = { name: attributes.key ?? fail("<entry> needs a key."), value: "", line };
    if (places) Object.assign(entry, { nameAt, valueAt: { line: parser.line, column: parser.column + 1 } });
    entries.push(entry);
  });
  parser.on("closetag", () => {
    entry = undefined;
    depth--;
  });
  parser.write(joinSurrogates(text)).close();
  return entries;
}

/** Java writes a character beyond U+FFFF as two references, which XML does not allow. */
function joinSurrogates(text: string): string {
  const pairOrSection = /<!\[CDATA\[.*?(?:\]\]>|$)|&#x(d[89ab][\da-f]{2});&#x(d[c-f][\da-f]{2});/gis;
  return text.replace(pairOrSection, (whole, high?: string, low?: string) =>
    high && low ? String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16)) : whole,
  );
}
