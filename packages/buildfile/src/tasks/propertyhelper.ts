import { delimiter } from "node:path";
import type { Delegate } from "@propertyhelper/core";
import { conditionsEvaluator } from "@propertyhelper/evaluator-conditions";
import { encodeUrlEvaluator } from "@propertyhelper/evaluator-encodeurl";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { typesEvaluator } from "@propertyhelper/evaluator-types";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { fail, uncertainty } from "../api/place.js";
import type { Task, TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import { builtIn } from "./built-in.js";

/** The props Antlib's elements. */
const DELEGATES = new Map<string, (element: TaskElement, context: TaskContext) => Delegate>([
  ["nested", () => nestedExpander()],
  ["stringops", () => stringOpsEvaluator()],
  ["conditions", (_element, { conditions }) => conditionsEvaluator({ conditions })],
  ["encodeURL", (element) => encodeUrlEvaluator({ delimiter: element.get("delimiter") })],
  [
    "types",
    (element) =>
      typesEvaluator({
        types: { path: (text: string) => pathOf(text, element), string: String, url: String },
      }),
  ],
]);

function pathOf(text: string, element: TaskElement): object {
  const list = (): string[] => [...new Set(splitPath(text, element))];
  return { list, toString: () => list().join(delimiter) };
}

/** Each of them may stand alone, with an `id` for a `<delegate refid>`. */
export const antlibDelegates = Array.from(
  DELEGATES,
  ([name, create]): Task => ({
    ...builtIn(name, (element, context) => {
      if (element.has("id")) context.helper.addReference(element.need("id"), create(element, context));
    }),
    namespace: "antlib:org.apache.ant.props",
  }),
);

export const propertyhelper = builtIn("propertyhelper", (element, context) => {
  for (const child of element.children) {
    const delegate = delegateOf(child, context);
    const cause = delegate ? context.doubt : uncertainty(child, "is a delegate written in Java");
    if (cause) context.mightSet({ prefix: "" }, cause);
    if (delegate) context.addDelegate(delegate);
  }
});

function delegateOf(element: TaskElement, context: TaskContext): Delegate | undefined {
  if (element.kind !== "delegate")
    return [...DELEGATES].find(([name]) => name.toLowerCase() === element.kind)?.[1](element, context);
  const id = element.need("refid");
  const delegate = (context.helper.getReference(id) ??
    fail(
      element,
      `The build uses the unknown reference "${id}". Define that id before it is used.`,
    )) as Delegate;
  return delegate.name ? delegate : undefined;
}
