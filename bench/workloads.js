/** 100 properties, and 10 more whose values are the names of others. */
export const properties = Object.fromEntries([
  ...Array.from({ length: 100 }, (_, index) => [`key${index}`, `value-${index}`]),
  ...Array.from({ length: 10 }, (_, index) => [`ref${index}`, `key${index * 7}`]),
]);

const prose = (length) => "lorem ipsum dolor sit amet, ".repeat(length / 20 + 1).slice(0, length);

const repeated = (count, gap, placeholder) => (syntax) =>
  Array.from({ length: count }, (_, index) => prose(gap) + placeholder(syntax, index)).join("");

const plain = (syntax, index) => syntax.plain(`key${index % 100}`);

/** Each gives its text in a syntax, or `undefined` if that syntax cannot say it. */
export const workloads = {
  short: (syntax) =>
    [
      "Hello ",
      syntax.plain("key1"),
      ", your order ",
      syntax.plain("key22"),
      " ships on day ",
      syntax.plain("key33"),
      "..",
    ].join(""),
  dense: repeated(2000, 20, plain),
  sparse: repeated(2000, 242, plain),
  none: () => [prose(56_000), ""].join(""),
  nested: (syntax) =>
    syntax.nested && repeated(2000, 20, (_, index) => syntax.nested(`ref${index % 10}`))(syntax),
};

export const syntaxes = {
  dollar: { plain: (name) => `\${${name}}`, nested: (name) => `\${\${${name}}}` },
  flatDollar: { plain: (name) => `\${${name}}` },
  brace: { plain: (name) => `{${name}}` },
  mustache: { plain: (name) => `{{{${name}}}}` },
  handlebars: { plain: (name) => `{{{${name}}}}`, nested: (name) => `{{{lookup . ${name}}}}` },
};
