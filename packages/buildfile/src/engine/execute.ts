import { PropertyError } from "@propertyhelper/core";
import { NAME_SETTERS, OUTPUT, OVERRIDERS } from "../ant/vocabulary.js";
import { type Uncertainty, uncertainty } from "../api/place.js";
import { register } from "../api/reference.js";
import type { Task, TaskContext } from "../api/task.js";
import { ExpandedElement, type TaskElement } from "../api/task-element.js";
import { unfilledPattern, type WrittenElement } from "../api/written-element.js";
import { expandElement, isEnabled } from "./expand-element.js";
import { ignoreFailure, isFailure, type Step } from "./step.js";

/** Runs elements as tasks, in a scope of their own. */
export function executeAll(elements: Iterable<WrittenElement>, outer: Step, action = execute): Promise<void> {
  return outer.project.scoped(async () => {
    for (const element of elements) {
      const step = outer.inner({ element });
      outer.project.build.budget.step(element);
      await gated(step, element.gates.length ? (test) => isEnabled(element, test) : undefined, action);
    }
  });
}

/** Runs `action` if `passes`, where there is such a test, lets it. If that is uncertain, so is all that the action sets or would have set. */
export async function gated(
  step: Step,
  passes: ((test: Step) => Promise<boolean>) | undefined,
  action: (step: Step) => Promise<void>,
): Promise<void> {
  const { element } = step.situation;
  try {
    if (!passes) return await action(step);
    const test = step.inner();
    const happens = await passes(test);
    const doubt = test.ownDoubt;
    const isTarget = element.name === "target" || element.name === "extension-point";
    step.guess(
      `whether ${isTarget ? `the target "${step.situation.target}"` : `<${element.name}>`} runs`,
      doubt,
    );
    if (doubt) await action(step.fork({ doubt, isHypothetical: !happens }));
    else if (happens) await action(step);
  } catch (error) {
    if (!(error instanceof PropertyError) || error.file) throw error;
    throw error.with({ file: element.file, line: element.line, column: undefined });
  }
}

async function execute(step: Step): Promise<void> {
  const { element } = step.situation;
  try {
    await runTask(step.project.taskFor(element), step);
  } catch (error) {
    if (!step.doubt || !isFailure(error)) throw error;
    // With uncertain input, a real build might not fail here.
    step.guess(`whether <${element.name}> fails`, step.doubt);
    step.mightFail(step.doubt);
    await markAbandoned(step, step.doubt);
  }
}

/** Runs a top-level task for a caller who wants to go on after a `<fail>`. */
export async function executePastFail(step: Step): Promise<void> {
  const { build } = step.project;
  const { element } = step.situation;
  try {
    await execute(step);
  } catch (error) {
    if (!isFailure(error)) throw error;
    const { file = element.file, line = element.line } = error;
    if (error.code === "FAILED") {
      build.stoppedBy ??= { task: "fail", file, line, reason: "stops the build" };
      return build.options.onFail?.(error);
    }
    // To import ${sdk.dir}/rules.xml asks for a property as much as a <fail> does.
    if (!build.stoppedBy && error.code === "BUILD" && unfilledPattern(error.reason)) {
      build.stoppedBy = uncertainty(element, "stops the build");
      build.options.onFail?.(error);
      return markAbandoned(step.fork({ doubt: build.stoppedBy }), build.stoppedBy);
    }
    if (!build.stoppedBy) throw error;
    // What the <fail> asks for would most likely mend this too.
    step.guess(`whether <${element.name}> fails`, build.stoppedBy);
    const cause = uncertainty(element, "is skipped");
    await markAbandoned(step.fork({ doubt: cause }), cause);
  }
}

/** Runs the element of `step` with a task or, if that cannot be, skips it. */
export async function runTask(given: Task | undefined, step: Step): Promise<void> {
  const { element } = step.situation;
  const task = given && (given.pure || step.isReal) ? given : step.project.build.library.fallback;
  const { expands = "all" } = task;
  const expanded =
    expands === "nothing"
      ? new ExpandedElement(element, step.project.basedir)
      : await expandElement(element, step, { shallow: expands === "attributes" });
  for (const child of expanded.children) registerIds(child, step.context);
  try {
    await task.run(expanded, step.context);
  } catch (cause) {
    if (cause instanceof PropertyError) throw cause;
    const message = cause instanceof Error ? cause.message : String(cause);
    throw new PropertyError("DELEGATE", `The task <${task.name}> failed (${message}).`, {
      delegate: task.name,
      cause,
    });
  }
}

/** Makes a reference of each element with an `id` in a tree. */
export function registerIds(element: TaskElement, context: TaskContext): void {
  register(element, context);
  for (const child of element.children) registerIds(child, context);
}

/** Casts doubt on what a task was to set, after it has failed on uncertain input. */
async function markAbandoned({ situation: { element }, context }: Step, cause: Uncertainty): Promise<void> {
  const namesIt = element.name === "property" || NAME_SETTERS.has(element.name);
  const expanded = await context.expand(element, { shallow: true, quiet: true }).catch(ignoreFailure);
  const outputs = expanded?.keys.filter((key) => OUTPUT.test(key) || (namesIt && key === "name")) ?? [];
  const force = OVERRIDERS.has(element.name) || expanded?.flag("override") ? "user" : "none";
  for (const key of outputs) if (expanded) context.assign(expanded, key, undefined, force);
  const setsAny =
    !expanded || (!outputs.length && /^(property|loadproperties|xmlproperty|tstamp|var)$/.test(element.name));
  if (/^(import|include)$/.test(element.name)) context.mightImport(cause);
  else if (setsAny) context.mightSet({ prefix: "" }, cause);
}
