import { mapNames } from "../ant/mappers.js";
import { fail, failToFind } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { undecidable, type Verdict } from "./verdict.js";

/** In a set, a file may be this many milliseconds newer than its target, as on Unix. */
const GRANULARITY = 1000;

export function uptodate(element: TaskElement, context: TaskContext): Verdict {
  const mappers = element.children.filter(({ kind }) => kind.endsWith("mapper"));
  const sets = element.children.filter((child) => !mappers.includes(child));
  const [source, target] = [element.path("srcfile"), element.path("targetfile")];
  const timeOf = (path: string): number | undefined => context.disk.stat(path)?.mtimeMs;
  if ((source === undefined) === !sets.length)
    fail(element, "This <uptodate> needs either a srcfile or sources inside.");
  if (target === undefined && !mappers.length)
    fail(element, "This <uptodate> needs a targetfile or a mapper.");
  const beyond = element.beyond("property value srcfile targetfile", "*");
  if (beyond || (mappers.length && sets.some(({ kind }) => kind !== "srcfiles")))
    return beyond ?? undecidable(element);
  if (target !== undefined && timeOf(target) === undefined) return false;

  const isFresh = (path: string, targets: string[], slack: number): boolean =>
    targets.every((it) => Math.floor(timeOf(path) ?? 0) - slack <= (timeOf(it) ?? -Infinity));
  const targetsOf = (name: string, from?: string): string[] =>
    mappers.length
      ? mapNames(mappers, [name], context).map((it) => element.resolve(it, from))
      : [target as string];

  if (source !== undefined) {
    if (timeOf(source) === undefined) failToFind(element, source);
    return isFresh(source, targetsOf(source), mappers.length ? GRANULARITY : 0);
  }
  return sets.every((set) => {
    const type = context.typeOf(set);
    return type
      .resources(context)
      .every(
        (it) =>
          "text" in it ||
          isFresh(it.path, targetsOf(it.name, it.path.slice(0, -it.name.length)), GRANULARITY),
      );
  });
}
