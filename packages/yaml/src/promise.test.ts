// Whatever the values, the result parses to the template's own structure with exactly those values in it.
import { PropertyHelper } from "@propertyhelper/core";
import { defaultExpander } from "@propertyhelper/expander-default";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { shellExpander } from "@propertyhelper/expander-shell";
import { springPreset } from "@propertyhelper/preset-spring";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, isAlias, isMap, isSeq, Pair, parseAllDocuments, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { expandYaml } from "./index.js";

const SYNTAXES = [
  [defaultExpander(), "${v#}"],
  [shellExpander(), "${v#?: [set it]}"],
  [springPreset(), "${v#:a, b}"],
  [delimitedExpander({ open: "{{", close: "}}" }), "{{ v# }}"],
  [delimitedExpander({ open: "%", close: "%" }), "%v#%"],
];

const SIGNS = [..."\n\n\n   \t\r\0\x85\u2028\ufeff\xa0:#-?,[]{}&*!|>'\"%@`\\~=._+eaxyé😀0159"];
const WORDS = ["---", "...", ": ", " #", "<<", "no", "null", "true", "0x", "1.10", "2001-01-01", "22:22"];
const value = fc.array(fc.constantFrom(...SIGNS, ...WORDS), { maxLength: 5 }).map((parts) => parts.join(""));

// The template is written with these, which then become placeholders.
const DIGITS = "⓪①②③";
const words = fc.constantFrom("⓪", "①", "②", "③", "⓪", "word", "more words", " ", " ", "\n", "'", '"', ":");
const text = fc.array(words, { minLength: 1, maxLength: 6 }).map((parts) => parts.join(""));
const style = fc.constantFrom(
  "PLAIN",
  "PLAIN",
  "QUOTE_SINGLE",
  "QUOTE_DOUBLE",
  "BLOCK_LITERAL",
  "BLOCK_FOLDED",
);
const extras = fc.record({ comment: fc.constantFrom(undefined, " note ⓪"), spaceBefore: fc.boolean() });
const scalar = fc
  .tuple(text, style, extras)
  .map(([text, type, extras]) => Object.assign(new Scalar(text), { type }, extras));

const { node } = fc.letrec((tie) => ({
  node: fc.oneof({ maxDepth: 3 }, scalar, tie("list"), tie("map")),
  list: fc
    .tuple(fc.array(tie("node"), { maxLength: 3 }), fc.boolean())
    .map(([items, flow]) => Object.assign(new YAMLSeq(), { items, flow })),
  map: fc
    .tuple(fc.array(fc.tuple(text, tie("node")), { maxLength: 3 }), fc.boolean())
    .map(([pairs, flow]) => {
      const items = pairs.map(([key, item], index) => new Pair(new Scalar(`${key}k${index}`), item));
      return Object.assign(new YAMLMap(), { items, flow });
    }),
}));

function written([contents, hasAlias], indent) {
  const document = new Document();
  document.contents = contents;
  if (hasAlias) document.contents = document.createNode([contents, document.createAlias(contents, "x")]);
  return document.toString({ indent, lineWidth: 12, minContentWidth: 0, directives: true });
}

/** Each document as nested lists, with every scalar as the text that a reader gives back. */
function read(yaml, version, fill = (text) => text) {
  function shape(node) {
    if (isAlias(node)) return { alias: node.source };
    if (isMap(node)) return { map: node.items.map(({ key, value }) => [shape(key), shape(value)]) };
    return isSeq(node) ? node.items.map(shape) : node.value === null ? null : fill(String(node.value));
  }
  return parseAllDocuments(yaml, { version }).map(
    ({ errors, contents }) => errors[0]?.code ?? { root: shape(contents) },
  );
}

test("no value changes the structure, and each reads back under YAML 1.1 and 1.2", () => {
  const inputs = fc.record({
    documents: fc.array(fc.tuple(node, fc.boolean()), { minLength: 1, maxLength: 2 }),
    values: fc.array(value, { minLength: 4, maxLength: 4 }),
    syntax: fc.nat(SYNTAXES.length - 1),
    indent: fc.constantFrom(2, 4),
    lineEnd: fc.constantFrom("\n", "\r\n"),
  });
  const holds = fc.property(inputs, ({ documents, values, syntax, indent, lineEnd }) => {
    const [delegates, placeholder] = SYNTAXES[syntax];
    const plain = documents
      .map((it) => written(it, indent))
      .join("")
      .replaceAll("\n", lineEnd);
    const expected = read(plain, "1.2", (text) =>
      text.replace(/[⓪①②③]/g, (digit) => values[DIGITS.indexOf(digit)]),
    );
    // The library cannot read all that it writes.
    fc.pre(expected.every((it) => it.root !== undefined));
    const template = plain.replace(/[⓪①②③]/g, (digit) => placeholder.replace("#", DIGITS.indexOf(digit)));
    const properties = Object.fromEntries(values.map((it, index) => [`v${index}`, it]));
    const result = expandYaml(new PropertyHelper({ delegates, properties }), template);
    for (const version of ["1.1", "1.2"])
      expect(read(result, version), `${template}\n${result}`).toEqual(expected);
    expect(result.match(/# note.*/g)).toEqual(template.match(/# note.*/g));
  });
  fc.assert(holds, { seed: 17, numRuns: 2000 });
});

test("any list or map reads back with its types", () => {
  const helper = new PropertyHelper({ delegates: defaultExpander() });
  const leaf = fc.oneof(value, fc.double({ noNaN: true }).filter(Boolean), fc.boolean(), fc.constant(null));
  const data = fc.array(
    fc.oneof(leaf, fc.array(leaf), fc.dictionary(value, leaf, { noNullPrototype: true })),
  );
  const holds = fc.property(data, (data) => {
    const result = expandYaml(helper, "a: ${data}", { values: { data } });
    for (const version of ["1.1", "1.2"])
      expect(parseAllDocuments(result, { version })[0].toJS()).toEqual({ a: data });
  });
  fc.assert(holds, { seed: 17, numRuns: 300 });
});
