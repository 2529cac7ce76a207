import { dirname } from "node:path";
import { setsOnlyWhatItNames } from "../ant/scripts.js";
import { TaskFiles } from "../ant/task-files.js";
import { ANT_TASKS, writesOf } from "../ant/task-writes.js";
import * as known from "../ant/vocabulary.js";
import { withholding } from "../ant/withholding.js";
import { WrittenFiles } from "../ant/written-files.js";
import { type Uncertainty, uncertainty, WITHHELD } from "../api/place.js";
import type { NamePattern, TaskContext } from "../api/task.js";
import { resolvePath } from "../api/task-element.js";
import { rawAttribute, unfilledPattern, type WrittenElement } from "../api/written-element.js";
import { generatedNames, writerOf } from "./generated-names.js";
import { sourceFileOf, writtenPrefixOf } from "./sources.js";
import type { Spellings } from "./spellings.js";

/** A step that may set names which the build does not spell out. */
export interface OpenEnd extends NamePattern {
  cause: Uncertainty;
  /** The names are the step's own: it is given their prefix, or it is likely to set them by its name, its attributes or what it writes. */
  own?: "given" | "likely";
  /** The task that loads the names, if they count only for what runs after it. */
  loader?: WrittenElement;
}

const HOLDS_TASKS = new Set([...known.BRANCHES, "project", "target", "retry", "daemons"]);
const DEFINES_NAME = /^(macrodef|presetdef|element)$/;

/** The open ends of all targets, whichever of them run. */
export function openEndsOf(
  elements: readonly WrittenElement[],
  spellings: Spellings,
  context: TaskContext,
): OpenEnd[] {
  const tasks = elements.flatMap(({ name, children }) => (HOLDS_TASKS.has(name) ? children : []));
  const understood = new Set([
    ...["target", "extension-point"],
    ...[...known.ANT_TYPES, ...known.CONTAINERS, ...known.CALLERS, ...known.CONTRIB_TASKS, ...known.BRANCHES],
    ...context.givenTasks.flatMap(({ name, pure }) => (pure ? name : [])),
    ...elements.flatMap((it) => (DEFINES_NAME.test(it.name) ? (rawAttribute(it, "name") ?? []) : [])),
  ]);
  const isAntTask = ({ name, namespace }: WrittenElement): boolean => !namespace && ANT_TASKS.has(name);
  const foreign = tasks.filter(
    (it) => !isAntTask(it) && !understood.has(it.name) && !setsOnlyWhatItNames(it),
  );

  const written = new WrittenFiles();
  const writers = [...foreign, ...tasks.filter(isAntTask)].map((task) => {
    const element = spellings.elementOf(task, context.basedir);
    const files = new TaskFiles(element, context, true);
    const paths = writesOf(element, files, isAntTask(task));
    for (const path of paths) written.add(path, uncertainty(task, "is skipped"));
    // The files in an unknown task are mostly its input, as for a checker that is given the whole project.
    return writerOf(element, isAntTask(task) ? paths : files.ofProgram());
  });

  function doubtOnFile(source: WrittenElement): Uncertainty | undefined {
    const remote = ["url", "resource"].find((it) => rawAttribute(source, it) !== undefined);
    if (remote && /^(property|param|loadproperties)$/.test(source.name))
      return uncertainty(source, `has the attribute ${remote}, which is not evaluated`);
    const isImport = source.name === "import" || source.name === "include";
    const file = isImport ? rawAttribute(source, "file") : sourceFileOf(source);
    const doubts = (file === undefined ? [] : spellings.of(file)).map((name) => {
      const path = resolvePath(name, isImport ? dirname(source.file) : context.basedir);
      if (unfilledPattern(name)) return uncertainty(source, "reads a file whose name is not known");
      if (withholding(path, context)) return uncertainty(source, WITHHELD);
      return written.changed(path, { isMissing: !context.disk.stat(path) });
    });
    return doubts.find(Boolean);
  }

  const startsOf = (prefix: string): string[] =>
    spellings.of(prefix).map((it) => unfilledPattern(it)?.prefix ?? it);
  const ofSources = elements.flatMap((source) => {
    const cause = doubtOnFile(source);
    if (!cause) return [];
    const file = sourceFileOf(source);
    // A task may be told to write the file in the very same words.
    const files = [...new Set(file === undefined ? [] : [file, ...spellings.of(file)])].map((it) =>
      resolvePath(it, context.basedir),
    );
    const ofWriters = (prefix: string): OpenEnd[] =>
      generatedNames(files, writers, prefix, context).map((it) => ({ ...it, own: "likely", loader: source }));
    const own: OpenEnd["own"] = cause.reason === WITHHELD ? "likely" : undefined;
    return startsOf(writtenPrefixOf(source)).flatMap((prefix) => [
      { prefix, cause, own },
      ...ofWriters(prefix),
    ]);
  });
  return [...ofSources, ...foreign.flatMap((task) => ofForeignTask(task, startsOf))];
}

function ofForeignTask(task: WrittenElement, startsOf: (prefix: string) => string[]): OpenEnd[] {
  const cause = uncertainty(task, "is skipped");
  const valuesOf = (key: RegExp): string[] =>
    [...task.attributes].flatMap(([name, value]) => (key.test(name.toLowerCase()) ? value : []));
  const under = (prefixes: string[], own: OpenEnd["own"]): OpenEnd[] =>
    prefixes.flatMap(startsOf).flatMap((prefix) => (prefix ? { prefix, cause, own } : []));
  const given = [...valuesOf(/prefix$/), ...(task.namespace.includes("ivy") ? ["ivy."] : [])];
  const names = [task.namespacePrefix ?? "", ...valuesOf(/^id$/), ...valuesOf(known.OUTPUT)].filter(Boolean);
  const values = [task, ...task.children].flatMap(({ attributes }) => [...attributes.values()]);
  const setsOnlyItsOwn = given.length > 0 && known.BULK_SETTERS.has(task.name);
  return [
    ...under(given, "given"),
    ...under(
      names.map((name) => `${name}.`),
      "likely",
    ),
    ...known.namesAmong(values).map((name): OpenEnd => ({ ...name, cause, own: "likely" })),
    ...(setsOnlyItsOwn ? [] : [{ prefix: "", cause }]),
  ];
}
