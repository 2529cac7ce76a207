import type { TaskContext, TaskElement } from "@propertyhelper/buildfile";
import { fail } from "./elements.js";
import { cast, format, isWhole, type JavaNumber, type NumberType, parse } from "./java-numbers.js";

type Operand = JavaNumber["value"];

const ALIASES: Record<string, string> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "mod",
};

/** The operations of two operands. They get a pair of `bigint` too, which `Math.max` would refuse. */
const ARITHMETIC = new Map<string, (a: number, b: number) => Operand>([
  ["add", (a, b) => a + b],
  ["subtract", (a, b) => a - b],
  ["multiply", (a, b) => a * b],
  ["divide", (a, b) => a / b],
  ["mod", (a, b) => a % b],
  ["max", (a, b) => (a - b > 0 ? a : b)],
  ["min", (a, b) => (a - b < 0 ? a : b)],
]);

/** The functions whose results are the same in Java and JavaScript, to the last bit. */
const FUNCTIONS = new Map<string, (x: number) => number>([
  ["abs", Math.abs],
  ["ceil", Math.ceil],
  ["floor", Math.floor],
  ["sqrt", Math.sqrt],
  ["round", (x) => Math.round(x) + 0],
]);

export function math(element: TaskElement, context: TaskContext): void {
  const type = element.has("datatype") ? typeOf(element, "double") : undefined;
  const [inner] = element.children;
  const result = inner
    ? evaluate(inner, /^op(eration)?$/.test(inner.kind) ? type : undefined, context)
    : evaluate(element, type, context);
  context.assign(element, "result", result && format(type ? cast(result.value, type) : result), "user");
}

function typeOf(element: TaskElement, fallback: NumberType): NumberType {
  const type = element.get("datatype") ?? fallback;
  return /^(int|long|float|double)$/.test(type)
    ? (type as NumberType)
    : fail(element, `This <math> has the unknown datatype "${type}". Write int, long, float or double.`);
}

function numberOf(text: string, type: NumberType, element: TaskElement): JavaNumber {
  const constant = text === "E" ? Math.E : text === "PI" ? Math.PI : undefined;
  return (
    (constant && !isWhole(type) ? cast(constant, type) : parse(text, type)) ??
    fail(
      element,
      `An operand of this <math> is not a number of the type ${type}. Correct it, or the datatype.`,
    )
  );
}

/** Gives `undefined`, and makes the task uncertain, for what is not evaluated. */
function evaluate(
  element: TaskElement,
  inherited: NumberType | undefined,
  context: TaskContext,
): JavaNumber | undefined {
  if (/^num(eric)?$/.test(element.kind))
    return numberOf(element.need("value"), typeOf(element, "double"), element);
  const isTask = element.kind === "math";
  // The task hands its datatype to its operation when it makes that, so only a datatype written first counts.
  const first = element.keys.findIndex((key) => /^op/.test(key));
  const type = isTask
    ? element.keys.indexOf("datatype") < first
      ? (inherited ?? "double")
      : "double"
    : typeOf(element, inherited ?? "double");
  const written =
    element.get("op") ??
    element.get("operation") ??
    (isTask || /^op(eration)?$/.test(element.kind) ? "add" : element.kind);
  const name = ALIASES[written] ?? written.toLowerCase();
  const attributes = isTask ? ["operand1", "operand2"] : ["arg1", "arg2", "arg3", "arg4", "arg5"];
  const operands = [
    ...attributes.flatMap((key) => (element.has(key) ? numberOf(element.need(key), "double", element) : [])),
    ...element.children.map((child) => evaluate(child, undefined, context)),
  ];
  const [fold, single] = [ARITHMETIC.get(name), FUNCTIONS.get(name)];
  if (!fold && !single) context.suspect(`has the operation ${name}, which is not evaluated`);
  if (operands.includes(undefined) || (!fold && !single)) return undefined;

  const values = (operands as JavaNumber[]).map(({ value }) => value);
  if (!values.length) fail(element, "This <math> needs operands.");
  if (single) return cast(single(Number(values[0])), type);
  const typed = values
    .slice(0, /^m(ax|in)$/.test(name) ? 2 : undefined)
    .map((value) => cast(value, type).value);
  if (isWhole(type) && /^(divide|mod)$/.test(name) && typed.slice(1).includes(0n))
    fail(element, "This <math> divides by zero. Test the divisor first.");
  return cast(
    typed.reduce((a, b) => cast(fold?.(a as number, b as number) as Operand, type).value),
    type,
  );
}
