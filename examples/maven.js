import { envEvaluator, systemProperties } from "propertyhelper";

// By default Maven ends a placeholder on its line, and it fills a ${a} between two e-mail addresses.
const PLACEHOLDER = /\$\{([^}\n]+)\}|@((?:(?!\$\{)[^@\n])+)@/y;

/** @type {import("propertyhelper").PlaceholderExpander} */
const expander = {
  name: "maven",
  triggers: "$@",
  expandsValues: true,
  readPlaceholder(text, pos) {
    PLACEHOLDER.lastIndex = pos.index;
    const match = PLACEHOLDER.exec(text);
    if (match) pos.index = PLACEHOLDER.lastIndex;
    return match?.[1] ?? match?.[2];
  },
};

/**
 * Maven's resource filtering: `${a}` and `@a@`, with `env.HOME` and the system properties. An unset name stays.
 * @type {import("propertyhelper").Syntax}
 */
export default { name: "maven", delegates: [expander, envEvaluator(), systemProperties()] };
