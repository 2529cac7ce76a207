import { PropertyError } from "@propertyhelper/core";
import { abandon } from "./abandon.js";
import { isEnabled } from "./configure.js";
import type { Named } from "./place.js";
import type { Project } from "./project.js";
import type { Element } from "./xml/element.js";

/** Runs elements as tasks, in a scope of their own. */
export function executeAll(elements: readonly Element[], project: Project): Promise<void> {
  return project.scoped(async () => {
    for (const element of elements) await execute(element, project);
  });
}

/** Runs one element as a task. */
export async function execute(element: Element, project: Project): Promise<void> {
  const { build, ledger } = project;
  const task = project.taskFor(element);
  build.budget.step(element);

  async function run(): Promise<void> {
    try {
      ledger.lookups = [];
      await task(element, project);
    } catch (error) {
      if (!build.doubt || !(error instanceof PropertyError) || error.code === "LIMIT") throw error;
      // With uncertain input, a real build might not fail here.
      build.guess(`whether <${element.name}> fails`, element, build.doubt);
      await abandon(element, project, build.doubt);
    }
  }

  await gated(element, project, () => isEnabled(element, project), run);
}

/** Runs `step` if `test` lets it. If the test is uncertain, so is all that the step sets or would have set. */
export async function gated(
  at: Named,
  project: Project,
  test: () => Promise<boolean>,
  step: () => Promise<void>,
): Promise<void> {
  const { build } = project;
  try {
    const [passes, doubt] = await build.apart(test);
    build.guess(`whether <${at.name}> runs`, at, doubt);
    if (passes || doubt) await build.under(doubt, passes, step);
  } catch (error) {
    if (!(error instanceof PropertyError) || error.file) throw error;
    throw error.with({ file: at.file, line: at.line, column: undefined });
  }
}
