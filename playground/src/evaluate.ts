import { PropertyError, PropertyHelper } from "@propertyhelper/core";
import { explainer, formatExplanation, suggest } from "@propertyhelper/explain";
import { parseProperties, SourceText } from "@propertyhelper/property-files";
import { setAll } from "@propertyhelper/resolve";
import { CATALOG } from "./catalog.js";
import { chosen, type State } from "./state.js";

/** An error, and the stretch of a field that it is about. */
export interface Problem {
  field: "template" | "properties";
  message: string;
  start: number;
  end: number;
}

export interface Outcome {
  result: string;
  problems: Problem[];
  names: string[];
  explanation: string;
}

/** A shared address must not be able to freeze the page. */
const LIMITS = { characters: 1_000_000 };

/** Runs a case through the real packages. */
export function evaluate(state: State): Outcome {
  const why = explainer();
  const helper = new PropertyHelper({ delegates: why, onUnset: "throw", limits: LIMITS });
  const errors: { field: Problem["field"]; error: PropertyError }[] = [];

  function attempt<T>(field: Problem["field"], step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      errors.push({ field, error });
      return undefined;
    }
  }

  for (const id of chosen(state)) attempt("template", () => helper.add(CATALOG[id].create(state)));
  attempt("properties", () => {
    const settings = parseProperties(state.properties).map((entry) => ({ ...entry, file: "properties" }));
    setAll(helper, settings, {
      onError: (error, { line }) => errors.push({ field: "properties", error: error.with({ line }) }),
    });
  });
  const result = attempt("template", () =>
    helper.expand(state.template, { onError: (error) => errors.push({ field: "template", error }) }),
  );

  const names = helper.getPropertyNames();
  const problems = errors
    .slice(0, 100)
    .map(({ field, error }) => toProblem(field, error, state[field], names));
  return {
    result: result ?? "",
    problems,
    names,
    explanation: explain(() => formatExplanation(why.explain(helper, state.explain))),
  };
}

function explain(describe: () => string): string {
  try {
    return describe();
  } catch (error) {
    return (error as Error).message;
  }
}

function toProblem(field: Problem["field"], error: PropertyError, text: string, names: string[]): Problem {
  const { code, reason, reference = "", property = "", line, offset } = error;
  const nearest = code === "UNSET" ? suggest(property, names) : undefined;
  const message =
    [reason, reference].filter(Boolean).join(": ") + (nearest ? `; did you mean ${nearest}?` : "");
  const from = field === "template" ? offset : line && new SourceText(text).lineStart(line);
  if (from === undefined) return { field, message, start: 0, end: 0 };
  // An error without a reference of its own marks the rest of its line.
  const start = reference ? text.indexOf(reference, from) : -1;
  return start < 0
    ? { field, message, start: from, end: `${text}\n`.indexOf("\n", from) }
    : { field, message, start, end: start + reference.length };
}
