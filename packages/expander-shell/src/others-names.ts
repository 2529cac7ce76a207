// What stands between braces may be no variable, but a name for an evaluator: `${vault:db}` or `${A | upper}`.
import {
  type EvaluatorTraits,
  type ExpanderTraits,
  type Expression,
  type PlaceholderReader,
  PropertyError,
} from "@propertyhelper/core";

type Traits = EvaluatorTraits & ExpanderTraits;

/** Throws a dialect's error for a form that it does not know, with what would help. */
type Refuse = (remedy: string) => never;

const PLAIN_NAME = /^[\w.-]+$/;
const HOW_TO_ADD = 'with --use, or to the "delegates" of a config that has a "syntax"';

/** Whether the name at `from` starts with the prefix of a secret store. */
export const isOfStore = (text: string, from: number, { delegates = [] }: PlaceholderReader): boolean =>
  delegates.some(({ secret, prefix }: Traits) => secret && prefix && text.startsWith(prefix, from));

/** Whether a body is a plain name that goes through filters. */
export const isFilteredName = (body: string, { delegates = [] }: PlaceholderReader): boolean =>
  body.includes("|") && delegates.some((it: Traits) => PLAIN_NAME.test(it.namesIn?.(body)?.[0] ?? ""));

/** Whether the helper has a syntax of its own for a body, as for Spring's `${a:b}`, or for a name inside a name. */
export const isOthersSyntax = (body: string, { delegates = [] }: PlaceholderReader): boolean =>
  delegates.some(({ nests, onUnset }: Traits) => nests && (onUnset || body.includes("${")));

/** Gives the evaluators a body as one name. Only a plain name may then be unset. */
export function askEvaluators(body: string, reader: PlaceholderReader, refuse: Refuse): Expression {
  if (isFilteredName(body, reader)) return { name: body };
  const { delegates = [] } = reader;
  return { name: body, evaluate: ({ lookup }) => lookup(body) ?? failUnanswered(body, delegates, refuse) };
}

function failUnanswered(body: string, delegates: readonly Traits[], refuse: Refuse): never {
  const owner = delegates.find(({ prefix }) => prefix && body.startsWith(prefix));
  const [prefix] = /^[\w.]+:/.exec(body) ?? [];
  const hasBar = body.includes("|");
  if (prefix && !owner)
    refuse(
      `${hasBar ? "" : `for a default write "${prefix}-"; or `}add a delegate for "${prefix}" ${HOW_TO_ADD}`,
    );
  if (hasBar && !delegates.some((it) => it.namesIn)) refuse(`add the delegate "filters" ${HOW_TO_ADD}`);
  if (!owner) refuse("correct it");
  if (owner.secret && !hasBar && /:[?+=]/.test(body))
    throw new PropertyError(
      "SYNTAX",
      'Only a default after ":-" or a filter applies to the name of a store.',
    );
  const otherWay = hasBar
    ? ', or add | default: "..."'
    : owner.secret
      ? ', or give a default after ":-"'
      : "";
  throw new PropertyError("UNSET", `The store has no value for this name; correct it${otherWay}.`);
}

/** Lets the filters refuse `${PW:-x | urlencode}`, where they would be taken for a part of the default. */
export function showingFilters(operation: Expression, body: string, reader: PlaceholderReader): Expression {
  if (!body.includes("|") || body.includes("$") || !reader.delegates?.some((it: Traits) => it.namesIn))
    return operation;
  return {
    ...operation,
    evaluate(evaluation) {
      evaluation.lookup(body);
      return operation.evaluate?.(evaluation);
    },
  };
}
