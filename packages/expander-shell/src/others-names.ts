// What stands between braces may be no variable, but a name for an evaluator: `${vault:db}` or `${A | upper}`.
import {
  type EvaluatorTraits,
  type ExpanderTraits,
  type Expression,
  type PlaceholderReader,
  PropertyError,
} from "@propertyhelper/core";

type Traits = EvaluatorTraits & ExpanderTraits;

const PLAIN_NAME = /^[\w.-]+$/;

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
export function askEvaluators(body: string, reader: PlaceholderReader, refuse: () => never): Expression {
  if (isFilteredName(body, reader)) return { name: body };
  const fail = isOfStore(body, 0, reader) ? missInStore : refuse;
  return { name: body, evaluate: ({ lookup }) => lookup(body) ?? fail() };
}

function missInStore(): never {
  throw new PropertyError(
    "UNSET",
    'The store has no value for this name; correct it, or give a default after ":-".',
  );
}

/** Lets the filters refuse `${A:-b | urlencode}`, where they would be taken for a part of the default. */
export function showingFilters(operation: Expression, body: string, reader: PlaceholderReader): Expression {
  if (!body.includes("|") || body.includes("$") || !reader.delegates?.some((it) => "namesIn" in it))
    return operation;
  return {
    ...operation,
    evaluate(evaluation) {
      evaluation.lookup(body);
      return operation.evaluate?.(evaluation);
    },
  };
}
