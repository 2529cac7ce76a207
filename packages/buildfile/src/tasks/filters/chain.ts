import { fail } from "../../api/place.js";
import type { TaskContext } from "../../api/task.js";
import type { TaskElement } from "../../api/task-element.js";
import { applyFilter, type Filter, withEscapes } from "./filter.js";
import { LINE_FILTERS } from "./lines.js";
import { filterTokens, TOKEN_FILTERS, tokenfilter } from "./tokens.js";

const without = (text: string, characters: string): string =>
  [...text].filter((it) => !characters.includes(it)).join("");

/** A filter for tokens may also stand in a chain by itself. */
const standalone = Array.from(TOKEN_FILTERS, ([name, { attributes }]): [string, Filter] => [
  name,
  {
    attributes,
    apply: (text, element, context) => filterTokens(text, [element], context, element.flag("byline", true)),
  },
]);

const FILTERS = new Map<string, Filter>([
  ...standalone,
  ...Object.entries({
    ...LINE_FILTERS,
    tokenfilter,
    striplinebreaks: {
      attributes: "linebreaks",
      apply: (text, element) => without(text, element.get("linebreaks") ?? "\r\n"),
    },
    deletecharacters: {
      attributes: "chars",
      apply: (text, element) => without(text, withEscapes(element.get("chars") ?? "")),
    },
    expandproperties: {
      attributes: "",
      apply: (text, _element, { helper }) => helper.expand(text, { onUnset: "keep" }),
    },
    replacetokens: { attributes: "begintoken endtoken", children: "token", apply: replaceTokens },
  } satisfies Record<string, Filter>),
]);

/** Sends a text through the `<filterchain>` elements of a task. */
export function applyFilters(text: string, task: TaskElement, context: TaskContext): string {
  const filters = task.all("filterchain").flatMap((chain) => follow(chain, context).children);
  return filters.reduce((filtered, filter) => applyFilter(FILTERS, filtered, filter, context) ?? "", text);
}

function follow(chain: TaskElement, context: TaskContext): TaskElement {
  let current = chain;
  while (current.has("refid")) {
    context.spend(0, 1);
    const { element } = context.referenced(current);
    current =
      element?.kind === "filterchain"
        ? element
        : fail(current, `The reference "${current.get("refid")}" is not a filterchain. Give the id of one.`);
  }
  return current;
}

function replaceTokens(text: string, element: TaskElement, context: TaskContext): string {
  const [begin, end] = [element.get("begintoken") ?? "@", element.get("endtoken") ?? "@"];
  const tokens = new Map(element.all("token").map((it) => [begin + it.need("key") + end, it.need("value")]));
  const quoted = [...tokens.keys()]
    .sort((a, b) => a.length - b.length)
    .map((token) => token.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  if (!tokens.size) return text;
  return text.replace(new RegExp(quoted.join("|"), "g"), (token) => {
    const value = tokens.get(token) as string;
    context.spend(value.length);
    return value;
  });
}
