import { type Evaluation, type Expression, type Part, PropertyError } from "@propertyhelper/core";
import { dropPromise } from "./report.js";

/** What is wrong with an object that `readPlaceholder` gave for the text from `start` to `end`, if anything. */
export function problemInReading(reading: unknown, start: number, end: number): string | undefined {
  if (typeof reading !== "object" || Array.isArray(reading))
    return "gave neither a name, a literal nor an expression";
  if ("literal" in Object(reading)) {
    return typeof Object(reading).literal === "string" ? undefined : "gave a literal that is not a string";
  }
  const expression = reading as Expression;
  const { name = [], operands = [] } = expression;
  if (expression.name === undefined && !expression.evaluate)
    return "gave an expression with no name and no evaluate";
  if (!(typeof name === "string" || Array.isArray(name)) || !Array.isArray(operands)) {
    return "gave a name or operands that are not a list of parts";
  }
  const isInside = (part: Part): boolean =>
    typeof part === "string" || (start < part?.start && part.start <= part.end && part.end <= end);
  if (![name, operands].flat().every(isInside)) return "gave a part that does not lie inside the placeholder";
  return [undefined, "", "value"].map((value) => problemInEvaluating(expression, value)).find(Boolean);
}

/** Evaluates an expression while every property has `value`. */
function problemInEvaluating(
  { name, operands = [], evaluate }: Expression,
  value: unknown,
): string | undefined {
  let problem: string | undefined;
  function expand(part: Part): string {
    if (typeof part === "string") return part;
    if (!operands.includes(part)) problem = "expands a part that is not among its operands";
    return "operand";
  }
  const evaluation: Evaluation = {
    name: typeof name === "string" ? name : "key",
    owner: undefined,
    lookup: () => value,
    expand,
    value: expand,
  };
  try {
    const result = evaluate?.(evaluation);
    if (dropPromise(result)) return "evaluates to a promise: only an evaluator may be async";
    return Object.is(result, evaluate?.(evaluation)) || typeof result === "object"
      ? problem
      : "evaluates differently each time";
  } catch (error) {
    return error instanceof PropertyError
      ? problem
      : `gave an expression whose evaluate threw ${String(error)}`;
  }
}
