import { existsSync } from "node:fs";
import type { Configured } from "./configured.js";
import type { Uncertainty } from "./place.js";
import * as known from "./skipped-tasks.js";

/** Marks the properties that a task's attributes name, and counts them. */
export function markOutputs(node: Configured, cause: Uncertainty, isAntTask: boolean, isRoot = true): number {
  const isNameSetter = isRoot && known.NAME_SETTERS.has(node.name);
  // Inside a task, a plain `property` attribute reads one, as in <isset>.
  const outputs = [...node.values.keys()].filter(
    (key) => (known.OUTPUT.test(key) && (isRoot || key !== "property")) || (isNameSetter && key === "name"),
  );
  for (const key of outputs)
    node.markTarget(key, cause, !isAntTask && (node.name === "var" || node.flag("override")));
  return node.children.reduce(
    (count, child) => count + markOutputs(child, cause, isAntTask, false),
    outputs.length,
  );
}

/** Notes the paths that a task would have written. */
export function markFiles(node: Configured, task: Configured, cause: Uncertainty): void {
  const { written } = node.project.build;
  for (const key of node.values.keys()) {
    const isEdited = known.EDITORS.has(task.name) && (key === "file" || key === "dir");
    if (isEdited || known.DESTINATIONS.has(key)) written.addTree(node.path(key) as string, cause);
  }
  for (const child of node.children) markFiles(child, task, cause);
}

/** The effects that no attribute names. */
export function markSpecial(node: Configured, cause: Uncertainty): void {
  const { project } = node;
  const folder = node.name === "mkdir" && node.path("dir");
  if (folder && !existsSync(folder)) project.build.written.addFolder(folder, cause);
  if (node.name === "buildnumber") project.ledger.mark("build.number", cause);
  if (node.name === "augment") project.references.set(node.need("id"), cause);
  if (node.name === "defaultexcludes") project.build.excludesDoubt = cause;
}
