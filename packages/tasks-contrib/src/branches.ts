import type { TaskContext, TaskElement, Uncertainty, WrittenElement } from "@propertyhelper/buildfile";
import { childrenBesides, childrenNamed, fail } from "./elements.js";

/** Runs the branch that is chosen. If the choice is uncertain, the others are tried first, for what they would set. */
async function runBranch(
  context: TaskContext,
  doubt: Uncertainty | undefined,
  chosen: WrittenElement | undefined,
  others: WrittenElement[],
): Promise<void> {
  for (const branch of doubt ? others : [])
    await context.fork({ doubt, isHypothetical: true }).run(branch.children);
  if (chosen) await context.fork({ doubt }).run(chosen.children);
}

export async function ifTask({ written }: TaskElement, context: TaskContext): Promise<void> {
  const tester = context.fork();
  let chosen: WrittenElement | undefined;
  let isChosen = false;
  /** The branches that a real build might take in place of the chosen one. */
  const others: WrittenElement[] = [];
  let isSettled = false;

  for (const clause of [written, ...childrenNamed(written, "elseif")]) {
    const [condition, second] = childrenBesides(clause, "then", "else", "elseif");
    if (!condition || second) fail(clause, `This <${clause.name}> needs exactly one condition inside.`);
    const test = context.fork();
    const expanded = await test.expand(condition, { quiet: true });
    const holds = await test.holds(
      expanded ?? fail(clause, `This <${clause.name}> needs exactly one condition inside.`),
    );
    const branches = childrenNamed(clause, "then");
    tester.suspect(test.ownDoubt);
    if (holds && !isChosen) [chosen, isChosen] = [branches[0], true];
    else if (holds || test.ownDoubt) others.push(...branches);
    isSettled = holds && !test.ownDoubt;
    if (isSettled) break;
  }
  const [otherwise] = childrenNamed(written, "else");
  if (!isChosen) chosen = otherwise;
  else if (!isSettled && otherwise) others.push(otherwise);
  context.guess("which branch of <if> runs", tester.ownDoubt);
  await runBranch(context, tester.ownDoubt, chosen, others);
}

export async function switchTask(element: TaskElement, context: TaskContext): Promise<void> {
  const fold = (text: string): string => (element.flag("caseinsensitive") ? text.toUpperCase() : text);
  const value = fold(element.need("value"));
  let [chosen] = childrenNamed(element.written, "default");
  // Of several cases that fit, the last is taken.
  for (const branch of childrenNamed(element.written, "case")) {
    const head = await context.expand(branch, { shallow: true });
    if (head && fold(head.need("value")) === value) chosen = branch;
  }
  context.guess("which case of <switch> runs", context.ownDoubt);
  await runBranch(
    context,
    context.ownDoubt,
    chosen,
    element.written.children.filter((branch) => branch !== chosen),
  );
  if (!chosen) fail(element, "No case of this <switch> fits its value. Add one that does, or a <default>.");
}
