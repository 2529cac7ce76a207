import { setsOnlyWhatItNames } from "../ant/scripts.js";
import { rootsOf } from "../ant/task-files.js";
import { ANT_TASKS } from "../ant/task-writes.js";
import * as known from "../ant/vocabulary.js";
import { EVERY_FILE } from "../ant/written-files.js";
import { type Uncertainty, uncertainty } from "../api/place.js";
import { register } from "../api/reference.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { rawAttribute, type WrittenElement } from "../api/written-element.js";
import { builtIn } from "./built-in.js";
import { markScript } from "./script-effects.js";
import { markFiles, markOutputs, markSpecial } from "./skipped-effects.js";

/** Passes over a task that a dry run does not evaluate, and casts doubt on all that it could have changed. */
export const skip = builtIn(
  "*",
  async ({ written }, context) => {
    const { name, namespace } = written;
    const cause = uncertainty(written, "is skipped");
    const isAntTask = !namespace && ANT_TASKS.has(name);
    if (!namespace && known.ANT_TYPES.has(name))
      return register(await expandSkipped(written, context), context);
    if (known.CONTAINERS.has(name) || known.CALLERS.has(name)) return skipContainer(written, context, cause);
    if (!isAntTask && !known.CONTRIB_TASKS.has(name)) return skipUnknown(written, context, cause);

    context.listAsSkipped();
    const element = await expandSkipped(written, context, !isAntTask);
    if (name !== "augment") register(element, context);
    markOutputs(element, context, cause, isAntTask);
    if (isAntTask) markFiles(element, context, cause, true);
    markSpecial(element, context, cause);
  },
  "nothing",
);

async function expandSkipped(
  written: WrittenElement,
  context: TaskContext,
  quiet = true,
): Promise<TaskElement> {
  return (await context.expand(written, { skipped: true, quiet })) as TaskElement;
}

/** Skips an element of which nothing is known, except for any `<scriptdef>` that defines it. */
export async function skipUnknown(
  written: WrittenElement,
  context: TaskContext,
  cause: Uncertainty,
  scriptdef?: TaskElement,
): Promise<void> {
  const element = await expandSkipped(written, context);
  register(element, context);
  const id = rawAttribute(written, "id");
  const isTask =
    scriptdef !== undefined ||
    element.kind === "script" ||
    known.BULK_SETTERS.has(element.kind) ||
    element.keys.some((key) => known.OUTPUT.test(key));
  // An element that is there to be referred to is a type. With an id that nothing uses, it may be either.
  if (id !== undefined && !isTask && context.isReferredTo(id)) return;
  if (id === undefined || isTask) context.listAsSkipped();

  markScript(scriptdef ?? element, element, context, cause);
  if (setsOnlyWhatItNames(written)) return;

  const outputs = markOutputs(element, context, cause, false);
  if (!known.BULK_SETTERS.has(element.kind)) markFiles(element, context, cause, false);
  const prefix = element.doubtOf("prefix")?.prefix ?? element.get("prefix");
  if (prefix !== undefined) context.mightSet({ prefix }, cause);
  if (prefix !== undefined && known.BULK_SETTERS.has(element.kind)) return;
  // An unknown task could set anything. One that names its outputs is taken at its word where the file defines a name.
  const isWeak = outputs > 0 || prefix !== undefined || undefined;
  context.mightSet({ prefix: "", isWeak }, cause);
  const values = isWeak ? element.keys.map((key) => element.get(key) ?? "") : [];
  for (const name of known.namesAmong(values)) context.mightSet(name, cause);
  await runToFindEffects(
    written.children.flatMap((child) => tasksWithin(child, context)),
    context,
    cause,
  );
}

async function skipContainer(
  written: WrittenElement,
  context: TaskContext,
  cause: Uncertainty,
): Promise<void> {
  context.listAsSkipped();
  const element = (await context.expand(written, { shallow: true, quiet: true })) as TaskElement;
  markOutputs(element, context, cause, false);
  // An <outofdate> can delete its stale files.
  const deletes = written.children.some(({ name }) => name === "deletetargets");
  for (const child of deletes
    ? written.children.filter(({ name }) => /^(targetfiles|deletetargets)$/.test(name))
    : []) {
    const targets = await context.expand(child, { skipped: true, quiet: true });
    for (const path of targets ? rootsOf(targets, context) : []) context.disk.mightWrite(path, cause);
  }
  const parameter = element.get("param")?.toLowerCase();
  const filled = parameter
    ? context.instantiate(written, new Map([[parameter, { text: `@{${parameter}}`, doubt: cause }]]))
    : written;
  const inside = ({ children }: WrittenElement): WrittenElement[] =>
    children.flatMap((child) =>
      child.name === "elseif" ? inside(child) : known.BRANCHES.has(child.name) ? child.children : [],
    );
  const direct = written.children.some(({ name }) => known.BRANCHES.has(name))
    ? []
    : written.children.flatMap((it) => tasksWithin(it, context));
  await runToFindEffects([...inside(filled), ...direct], context, cause);

  const target = known.CALLERS.has(written.name) ? element.get("target") : undefined;
  if (target === undefined) return;
  if (element.doubtOf("target")) context.disk.mightWrite(EVERY_FILE, cause);
  await context
    .fork({ doubt: cause, isHypothetical: true })
    .runChild({ file: context.buildFile, targets: [target], inheritAll: true });
  if (written.name === "runtarget") context.mightSet({ prefix: "" }, cause);
  for (const name of element.get("return")?.split(",") ?? []) context.mightSet(name.trim(), cause, "user");
}

/** Runs tasks that might run, to learn what they could set and write. */
function runToFindEffects(tasks: WrittenElement[], context: TaskContext, doubt: Uncertainty): Promise<void> {
  return context.fork({ doubt, isHypothetical: true }).run(tasks);
}

/** The outermost elements below an unknown task that are tasks themselves. */
function tasksWithin(element: WrittenElement, context: TaskContext): WrittenElement[] {
  const { name, children } = element;
  const isPattern = name === "include" || name === "import";
  const isTask = !isPattern && (context.taskFor(element) !== undefined || ANT_TASKS.has(name));
  return isTask ? [element] : children.flatMap((child) => tasksWithin(child, context));
}
