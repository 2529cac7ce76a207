import { suggest } from "@propertyhelper/explain";
import { fail, type Place } from "../api/place.js";
import { executeAll, gated } from "./execute.js";
import { expandText } from "./expand-element.js";
import type { Project, Target } from "./project.js";
import type { Step } from "./step.js";

/** Runs each target after its dependencies. With `together`, one that several need runs once, as in a child build. */
export async function runTargets(
  names: readonly string[],
  step: Step,
  from: Place,
  together: boolean,
): Promise<void> {
  const { project } = step;
  project.helper.setUserProperty("ant.project.invoked-targets", names.join(","), { label: "built-in" });
  const plans = (together ? [names] : names.map((name) => [name])).map((roots) =>
    order(roots, project, from),
  );
  if (names.length) checkDependencies(project, from);
  for (const target of plans.flat()) {
    if (project.targets.has(target.name)) await runTarget(target, step);
    else step.guess(`what the target "${target.name}" does`, project.importDoubt, from);
  }
}

/** Ant refuses a broken dependency even in a target that nobody asked for. */
function checkDependencies(project: Project, from: Place): void {
  const { soundProjects } = project.build;
  const files = [...project.imported].join("\0");
  if (!soundProjects.has(files)) order([...project.targets.keys()], project, from);
  soundProjects.add(files);
}

async function runTarget({ name, element }: Target, outer: Step): Promise<void> {
  async function gate(
    test: Step,
    attribute: "if" | "unless",
    method: "testIfCondition" | "testUnlessCondition",
  ): Promise<boolean> {
    const { helper } = test.context;
    const value = await expandText(element.attributes.get(attribute) ?? "", attribute, element, test, {
      quiet: true,
    });
    return helper.settle(() => helper[method](value), outer.project.build.waiting);
  }

  const passes = async (test: Step): Promise<boolean> =>
    (await gate(test, "if", "testIfCondition")) && gate(test, "unless", "testUnlessCondition");
  await gated(outer.inner({ element, target: name }), passes, (step) => executeAll(element.children, step));
}

/** The targets that `roots` need, dependencies first. It keeps its own stack, as a chain may be long. */
export function order(roots: readonly string[], project: Project, from: Place): Target[] {
  const done = new Map<string, Target>();
  const path = new Map<string, Target>();
  const stack: { target?: Target; next: Iterator<string> }[] = [{ next: roots.values() }];

  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { value: name, done: isFinished } = top.next.next();
    const place = top.target?.element ?? from;
    if (isFinished) {
      stack.pop();
      if (top.target && path.delete(top.target.name)) done.set(top.target.name, top.target);
    } else if (path.has(name)) {
      const names = [...path.keys()];
      fail(
        place,
        `The targets have a circular dependency: ${[...names.slice(names.indexOf(name)), name].join(" -> ")}. Remove one of these from its depends.`,
        "CIRCULAR",
      );
    } else if (!done.has(name)) {
      const target = project.targets.get(name) ?? unknownTarget(name, project, place);
      path.set(name, target);
      stack.push({ target, next: target.depends.values() });
    }
  }
  return [...done.values()];
}

/** An import that is uncertain may define it. Otherwise the build fails. */
function unknownTarget(name: string, project: Project, place: Place): Target {
  if (project.importDoubt) {
    return {
      name,
      depends: [],
      element: {
        ...place,
        name: "target",
        namespace: "",
        attributes: new Map(),
        gates: [],
        text: "",
        children: [],
      },
    };
  }
  const nearest = suggest(name, project.targets.keys());
  return fail(
    place,
    `The target "${name}" is unknown; ${nearest ? `did you mean "${nearest}"?` : "define it, or correct the name."}`,
  );
}
