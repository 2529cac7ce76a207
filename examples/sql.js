import { PropertyHelper, verbatim } from "@propertyhelper/core";

const token = /::|'[^']*'|:(\w+)|:"(\w+)"/y;

/** @type {import("@propertyhelper/core").PlaceholderExpander} */
const sqlExpander = {
  name: "sql",
  triggers: ":'",
  onUnset: "throw",
  readPlaceholder(text, pos) {
    token.lastIndex = pos.index;
    const [whole, parameter, name] = token.exec(text) ?? [];
    if (!whole) return undefined;
    pos.index += whole.length;
    if (name === undefined) return parameter ?? { literal: whole };
    return { name, evaluate: ({ lookup }) => identifier(lookup(name)) };
  },
};

/** @param {unknown} value */
const identifier = (value) =>
  value === undefined ? undefined : verbatim(`"${String(value).replaceAll('"', '""')}"`);

/**
 * Prepares a query for PostgreSQL. `:name` becomes a numbered parameter, and `:"name"` a quoted identifier.
 * @param {string} source
 */
export default function sql(source) {
  const template = new PropertyHelper({ delegates: sqlExpander }).compile(source);
  return (/** @type {object} */ values) => {
    /** @type {string[]} */
    const parameters = [];
    const text = template.render(values, { escape: (value) => `$${parameters.push(value)}` });
    return { text, parameters };
  };
}
