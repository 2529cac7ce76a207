import { suggest } from "@propertyhelper/explain";
import { expand } from "./configure.js";
import { executeAll, gated } from "./execute.js";
import { fail, type Place } from "./place.js";
import type { Project } from "./project.js";
import type { Element } from "./xml/element.js";

/** A target or an extension point, under one of its names. */
export interface Target {
  name: string;
  depends: string[];
  element: Element;
}

/** A target's wish to join an extension point, which may not be defined yet. */
export interface Extension {
  /** The names that the point may have, best first. */
  points: string[];
  target: Target;
}

/** Runs each target after its dependencies. With `together`, one that several need runs once, as in a child build. */
export async function runTargets(
  names: readonly string[],
  project: Project,
  from: Place,
  together: boolean,
): Promise<void> {
  project.helper.setUserProperty("ant.project.invoked-targets", names.join(","), { label: "built-in" });
  const plans = (together ? [names] : names.map((name) => [name])).map((roots) =>
    order(roots, project, from),
  );
  // Ant refuses a broken dependency even in a target that nobody asked for.
  if (names.length) order([...project.targets.keys()], project, from);
  for (const target of plans.flat()) await runTarget(target, project);
}

async function runTarget(target: Target, project: Project): Promise<void> {
  const { element } = target;
  const { helper } = project;

  async function gate(
    name: "if" | "unless",
    test: "testIfCondition" | "testUnlessCondition",
  ): Promise<boolean> {
    const value = await expand(element.attributes.get(name) ?? "", element, project, { quiet: true });
    return helper.settle(() => helper[test](value));
  }

  const passes = async (): Promise<boolean> =>
    (await gate("if", "testIfCondition")) && gate("unless", "testUnlessCondition");
  project.target = target;
  await gated(element, project, passes, () => executeAll(element.children, project));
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
        `circular dependency ${[...names.slice(names.indexOf(name)), name].join(" -> ")}`,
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

function unknownTarget(name: string, project: Project, place: Place): never {
  const nearest = suggest(name, project.targets.keys());
  fail(place, `unknown target "${name}"${nearest ? `; did you mean "${nearest}"?` : ""}`);
}
