import { PropertyHelper } from "@propertyhelper/core";
import { defaultExpander } from "@propertyhelper/expander-default";
import { expect, test } from "vitest";
import { escapes } from "./index.js";

test.each([
  ["json", 'say "hi"\\\n', 'say \\"hi\\"\\\\\\n'],
  ["xml", `<a b="c">'&amp;\n`, "&lt;a b=&quot;c&quot;&gt;&apos;&amp;amp;&#10;"],
  ["html", `<a b="c">'&amp;\né`, "&lt;a b=&quot;c&quot;&gt;&#39;&amp;amp;\né"],
  ["shell", "it's $HOME", "'it'\\''s $HOME'"],
  ["properties", " a\\b\né ", "\\ a\\\\b\\n\\u00e9\\ "],
])("%s escapes the value, and not the template", (format, value, escaped) => {
  const helper = new PropertyHelper({ delegates: defaultExpander() });
  expect(helper.expand("<'${value}", { values: { value }, escape: escapes[format] })).toBe(`<'${escaped}`);
});

test.each([
  ["xml", "a\u0001"],
  ["shell", "a\0"],
  ["shell", "\uD800"],
])("%s refuses what it cannot hold", (format, value) => {
  expect(() => escapes[format](value)).toThrow(expect.objectContaining({ code: "ENCODING" }));
});
