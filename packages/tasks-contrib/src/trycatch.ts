import type { TaskContext, TaskElement, WrittenElement } from "@propertyhelper/buildfile";
import type { PropertyError } from "@propertyhelper/core";
import { childrenNamed, fail } from "./elements.js";

/** The containers that let a failure through as it is. A macro or a child build wraps its message. */
const TRANSPARENT = /^(try|sequential|if|then|elseif|else|switch|case|default)$/;

export async function trycatch(element: TaskElement, context: TaskContext): Promise<void> {
  const { written } = element;
  const [attempt = fail(element, "This <trycatch> needs a <try> inside.")] = childrenNamed(written, "try");
  const [handler] = childrenNamed(written, "catch");
  const trial = context.fork({ catchesFailures: true });
  let failure: PropertyError | undefined;
  try {
    await trial.run(attempt.children);
  } catch (error) {
    if (!context.isFailure(error)) throw error;
    failure = error;
  }

  const { risk } = trial;
  try {
    if (failure || risk) {
      context.guess("whether <catch> runs", handler && risk);
      const catcher = context.fork({ doubt: risk, isHypothetical: !failure });
      if (handler?.attributes.size) catcher.suspect("chooses a <catch> by the class of a Java exception");
      record(element, failure, isOwnMessage(attempt, failure), catcher);
      await catcher.run(handler?.children ?? []);
    }
  } finally {
    await context.run(childrenNamed(written, "finally").flatMap(({ children }) => children));
  }
  if (risk && !handler) context.mightFail(risk);
  if (failure && !handler) throw failure;
}

/** Sets the property and the reference that tell of the failure. */
function record(
  element: TaskElement,
  failure: PropertyError | undefined,
  isExact: boolean,
  catcher: TaskContext,
): void {
  const teller = catcher.fork();
  if (!isExact) teller.suspect("has the message of a failure, which only Ant knows word for word");
  if (element.has("property")) teller.assign(element, "property", failure?.reason, "overwrite");
  teller.suspect("has a Java exception for a reference");
  if (element.has("reference")) teller.helper.addReference(element.need("reference"), failure?.reason);
}

/** Whether the failure is that of a `<fail>` with a message, and comes out of `element` unchanged. */
function isOwnMessage(element: WrittenElement, failure: PropertyError | undefined): boolean {
  if (failure?.code !== "FAILED") return false;
  if (element.name !== "fail")
    return TRANSPARENT.test(element.name) && element.children.some((it) => isOwnMessage(it, failure));
  const hasMessage = element.attributes.has("message") || element.text.trim() !== "";
  return hasMessage && element.file === failure.file && element.line === failure.line;
}
