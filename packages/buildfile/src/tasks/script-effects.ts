import { setsIn, wordsInStringsOf } from "../ant/scripts.js";
import type { Uncertainty } from "../api/place.js";
import type { Force, NamePattern, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/**
 * Marks the properties that a script may replace. A name that it works out is taken to start or end with a word from
 * its strings or from `call`, the element that runs it.
 */
export function markScript(
  script: TaskElement,
  call: TaskElement,
  context: TaskContext,
  cause: Uncertainty,
): void {
  const code = codeOf(script, context);
  const sets = code === undefined ? [{ name: undefined, force: "overwrite" as Force }] : setsIn(code);
  const openForces = new Set<Force>();
  for (const { name, force } of sets) {
    if (name !== undefined) context.mightSet(name, cause, force);
    else if (force !== "none") openForces.add(force);
  }
  if (!openForces.size) return;

  const given =
    call === script
      ? []
      : [...valuesIn(call), ...script.all("attribute").flatMap((it) => it.get("default") ?? [])];
  const words = new Set([
    ...wordsInStringsOf(code ?? ""),
    ...given.flatMap((it) => it.match(/[\w.-]+/g) ?? []),
  ]);
  context.spend(0, words.size);
  const patterns = [...words].flatMap((word): NamePattern[] => [
    { prefix: word },
    { prefix: "", suffix: word },
  ]);
  // What it is given may be another name in a real build.
  const doubt = call === script ? undefined : call.doubtOf();
  if (doubt) patterns.push({ prefix: doubt.prefix, suffix: doubt.suffix });
  for (const pattern of patterns)
    context.mightSet(pattern, cause, openForces.has("user") ? "user" : "overwrite");
}

/** Its text with that of its `src`, unless some of it cannot be had. */
function codeOf(script: TaskElement, context: TaskContext): string | undefined {
  if (script.kind !== "script" && script.kind !== "scriptdef" && script.kind !== "groovy") return script.text;
  const { disk } = context.fork();
  const path = script.path("src");
  const hasResources = script.children.some(({ kind }) => !/^(attribute|element|classpath|arg)$/.test(kind));
  if (hasResources || (path !== undefined && !disk.stat(path)?.isFile())) return undefined;
  return path === undefined ? script.text : `${disk.readText({ path, name: path })}\n${script.text}`;
}

const valuesIn = (element: TaskElement): string[] => [
  ...element.keys.map((key) => element.get(key) ?? ""),
  element.text,
  ...element.children.flatMap(valuesIn),
];
