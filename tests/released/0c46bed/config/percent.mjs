import { delimitedExpander } from "propertyhelper";

export default ({ only }) => ({
  name: "percent",
  delegates: [
    delimitedExpander({ open: "%{", close: "}" }),
    { name: "only", prefix: "only", sync: true, steady: true, evaluate: () => only.join("+") },
  ],
  environment: true,
  takesOnly: true,
  variablesFor: (name) => [`SHOP_${name}`],
  filesIn: () => ["shop.pairs", "absent.pairs"],
  defaultFormat: "properties",
  parse: ({ text }) =>
    text
      .trim()
      .split("\n")
      .map((row, index) => ({ name: row.split(" ")[0], value: row.split(" ")[1], line: index + 1 })),
  withoutComments: (text) => text.replace(/#.*/g, (comment) => " ".repeat(comment.length)),
});
