import { fail } from "../api/place.js";
import type { DataType, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { following, opaque } from "./opaque.js";

type Kind = "include" | "exclude";

/** Include and exclude patterns. */
export interface Patterns extends Record<Kind, string[]> {
  /** It has includes of its own, and their `if` and `unless` turn them all off. Then nothing is included. */
  includesNothing: boolean;
}

export const PATTERN_ATTRIBUTES = "includes excludes includesfile excludesfile";
export const PATTERN_ELEMENTS = "include exclude includesfile excludesfile patternset";

const followers = new WeakMap<TaskElement, ReturnType<typeof following>>();

/** The patterns of a `<patternset>`, or of an element that is one implicitly. */
export function patternsOf(element: TaskElement, context: TaskContext): Patterns {
  if (element.has("refid")) {
    const follow = followers.get(element) ?? following(element);
    followers.set(element, follow);
    return follow(context, ({ element: target }) =>
      target?.kind === "patternset"
        ? patternsOf(target, context)
        : fail(element, `The reference "${element.get("refid")}" is not a patternset. Give the id of one.`),
    );
  }
  if (element.kind === "patternset") context.suspect(element.beyond(PATTERN_ATTRIBUTES, PATTERN_ELEMENTS));
  const inner = element.all("patternset").map((it) => patternsOf(it, context));
  const all = (kind: Kind): string[] => [
    ...ownPatterns(element, kind, context),
    ...inner.flatMap((it) => it[kind]),
  ];
  const include = all("include");
  return {
    include,
    exclude: all("exclude"),
    includesNothing: !include.length && element.all("include").length > 0,
  };
}

const inline = (element: TaskElement, kind: Kind): string[] =>
  element.get(`${kind}s`)?.split(/[, ]+/).filter(Boolean) ?? [];

function ownPatterns(element: TaskElement, kind: Kind, { helper, disk }: TaskContext): string[] {
  const counting = (name: string): TaskElement[] =>
    element
      .all(name)
      .filter(
        (it) => helper.testIfCondition(it.value("if")) && helper.testUnlessCondition(it.value("unless")),
      );

  function fromFile(path: string | undefined, encoding?: string): string[] {
    if (path === undefined) return [];
    if (!disk.stat(path)?.isFile())
      fail(element, `The build cannot find the pattern file ${path}. Correct its path, or create it.`);
    const lines = disk
      .readText({ path, name: path }, encoding)
      .replace(/^\uFEFF/, "")
      .split(/\r\n?|\n/);
    return lines.map((line) => helper.expand(line));
  }

  return [
    ...inline(element, kind),
    ...counting(kind).map((it) => it.get("name") ?? ""),
    ...fromFile(element.path(`${kind}sfile`)),
    ...counting(`${kind}sfile`).flatMap((it) => fromFile(it.path("name"), it.get("encoding"))),
  ].filter(Boolean);
}

/** A `<patternset>`, which prints as Ant's does. */
export function patternSet(element: TaskElement): DataType {
  function describe(kind: Kind, context: TaskContext): string {
    const entries = element.all(kind).map((it) => {
      const gates = ["if", "unless"].flatMap((gate) => (it.has(gate) ? `${gate}->${it.get(gate)}` : []));
      return [it.get("name") ?? "noname", ...(gates.length ? [gates.join(";")] : [])].join(":");
    });
    const nested = element.all("patternset").flatMap((it) => patternsOf(it, context)[kind]);
    return `${kind}s: [${[...inline(element, kind), ...entries, ...nested].join(", ")}]`;
  }
  return {
    ...opaque(element),
    text: (context) => `patternSet{ ${describe("include", context)} ${describe("exclude", context)} }`,
  };
}
