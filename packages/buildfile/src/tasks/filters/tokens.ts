import { javaTrim } from "../../ant/measures.js";
import type { TaskContext } from "../../api/task.js";
import type { TaskElement } from "../../api/task-element.js";
import { applyFilter, type Filter, patternOf, withEscapes } from "./filter.js";

/** The filters that work on one token. */
export const TOKEN_FILTERS = new Map<string, Filter>(
  Object.entries({
    trim: { attributes: "byline", apply: javaTrim },
    ignoreblank: { attributes: "byline", apply: (token) => (javaTrim(token) ? token : undefined) },
    containsstring: {
      attributes: "contains",
      apply: (token, element) => (token.includes(element.need("contains")) ? token : undefined),
    },
    replacestring: {
      attributes: "byline from to",
      apply(token, element, context) {
        const pieces = token.split(element.need("from"));
        const to = element.get("to") ?? "";
        context.spend(pieces.length * to.length);
        return pieces.join(to);
      },
    },
    replaceregex: {
      attributes: "byline pattern replace flags",
      apply: (token, element, context) => replaceIn(token, element, context) ?? token,
    },
    containsregex: { attributes: "byline pattern replace flags", apply: replaceIn },
  } satisfies Record<string, Filter>),
);

/** Gives `undefined` if the pattern does not match. */
function replaceIn(token: string, element: TaskElement, context: TaskContext): string | undefined {
  const flags = element.get("flags") ?? "";
  const pattern = patternOf(element.need("pattern"), flags, element, context);
  const substitution = element.get("replace") ?? (element.kind === "replaceregex" ? "" : undefined);
  if (!pattern?.test(token)) return undefined;
  return substitution === undefined ? token : pattern.replace(token, substitution, flags.includes("g"));
}

/** Sends each line, or with `byLine` false the whole text, through filters. `delimiter` replaces the line ends. */
export function filterTokens(
  text: string,
  filters: TaskElement[],
  context: TaskContext,
  byLine: boolean,
  delimiter?: string,
): string {
  const tokens = byLine ? text.matchAll(/(?!$)([^\r\n]*)(\r\n?|\n|$)/g) : [[text, text, ""]];
  let output = "";
  for (const [, token, end = ""] of text ? tokens : []) {
    let result = token;
    for (const filter of filters)
      if (result !== undefined) result = applyFilter(TOKEN_FILTERS, result, filter, context);
    if (result !== undefined) output += result + (end && delimiter !== undefined ? delimiter : end);
  }
  return output;
}

export const tokenfilter: Filter = {
  attributes: "delimoutput",
  children: "*",
  apply(text, element, context) {
    const tokenizer = element.children.find(
      ({ kind }) => kind === "linetokenizer" || kind === "filetokenizer",
    );
    const delimiter = element.get("delimoutput");
    context.suspect(tokenizer?.beyond(""));
    const filters = element.children.filter((child) => child !== tokenizer);
    return filterTokens(
      text,
      filters,
      context,
      tokenizer?.kind !== "filetokenizer",
      delimiter && withEscapes(delimiter),
    );
  },
};
