import { type JavaPattern, javaPattern } from "@propertyhelper/evaluator-conditions";
import { uncertainty } from "../../api/place.js";
import type { TaskContext } from "../../api/task.js";
import type { TaskElement } from "../../api/task-element.js";

/** A filter, with the attributes and children that it knows. `undefined` drops a token. */
export interface Filter {
  attributes: string;
  children?: string;
  apply(text: string, element: TaskElement, context: TaskContext): string | undefined;
}

/** Applies the filter that an element names. One that is not known in full makes the task uncertain. */
export function applyFilter(
  table: ReadonlyMap<string, Filter>,
  text: string,
  element: TaskElement,
  context: TaskContext,
): string | undefined {
  const filter = table.get(element.kind);
  context.suspect(
    filter ? element.beyond(filter.attributes, filter.children) : uncertainty(element, "is not evaluated"),
  );
  const result = filter ? filter.apply(text, element, context) : text;
  context.spend(result?.length ?? 0);
  return result;
}

/** A Java pattern, or `undefined` with a doubt if it cannot be made to mean the same. */
export function patternOf(
  source: string,
  flags: string,
  element: TaskElement,
  context: TaskContext,
): JavaPattern | undefined {
  const pattern = javaPattern(source, flags.replace(/[^ims]/g, ""), context);
  if (!pattern) context.suspect(uncertainty(element, "has a pattern that only Java can evaluate"));
  return pattern;
}

/** Reads `\n`, `\t`, `\r`, `\f`, `\s` and `\\` as Ant's filters do. */
export function withEscapes(text: string): string {
  const escapes: Record<string, string> = { n: "\n", r: "\r", t: "\t", f: "\f", s: " \t\n\r\f" };
  return text.replace(/\\(.?)/gs, (_, letter: string) => escapes[letter] ?? letter);
}
