import { basename, dirname, join, parse, relative, sep } from "node:path";
import { ancestry } from "../ant/ancestry.js";
import { type Glob, globOf, overlap, segmentsOf } from "../ant/globs.js";
import { rootsOf } from "../ant/task-files.js";
import { ANT_TASKS } from "../ant/task-writes.js";
import { namesAmong } from "../ant/vocabulary.js";
import { selectionOf, type Written } from "../ant/written-files.js";
import { type Uncertainty, uncertainty } from "../api/place.js";
import type { NamePattern, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** A skipped task, with the paths that it is told to write. */
export interface Writer {
  element: TaskElement;
  globs: Glob[];
}

/** A task that is likely to make a certain property file. */
interface Maker {
  element: TaskElement;
  /** What it puts there, if that can be told. */
  keys?: string[];
  /** It is not told the file's name, and so counts only if no other task is. */
  isVague?: boolean;
}

/** The start of a line, where a property file has its key. */
const KEY = /^[ \t]*([^\s#!=:][^\s=:]*)/gm;

/** Ant's tasks that may bring any file into a folder, as against classes, reports or archives. */
const BRINGS_FILES = /^(un(jar|tar|war|zip)|copy|move|sync|get|scp|ftp|cvs|exec|apply|java|xslt)$/;

/** The parts of a copy that change neither a file's name nor a key that is written out. */
const KEEPS_KEYS = /^(fileset|filterset|expandproperties|replacetokens)$/;

export function writerOf(element: TaskElement, paths: readonly Written[]): Writer {
  const addsKeys = !/^(delete|touch|truncate)$/.test(element.kind);
  // That any program might add a file is too little to excuse a typo.
  const told = addsKeys ? paths.map((it) => selectionOf(it)).filter(({ only }) => !only) : [];
  return { element, globs: told.flatMap(({ root, include }) => include.map((it) => globOf(it, root))) };
}

/** The names under `prefix` that tasks are likely to put into one of these property files. */
export function generatedNames(
  files: readonly string[],
  writers: readonly Writer[],
  prefix: string,
  context: TaskContext,
): (NamePattern & { cause: Uncertainty })[] {
  context.spend(0, (files.length * writers.length) / 64);
  const all = files.flatMap((file) => writers.flatMap((writer) => asMaker(writer, file, context) ?? []));
  const ofFile = all.filter(({ isVague }) => !isVague);
  return (ofFile.length ? ofFile : all).flatMap(({ element, keys }) => {
    const cause = uncertainty(element, "is skipped");
    return (keys ? namesAmong(keys, prefix) : [{ prefix }]).map((names) => ({ ...names, cause }));
  });
}

/** A path that merely fits the file is too little, as one unknown folder would then excuse every typo of a build. */
function asMaker({ element, globs }: Writer, file: string, context: TaskContext): Maker | undefined {
  const segments = segmentsOf(file);
  const reaching = globs.filter((glob) => overlap(glob, segments));
  if (!reaching.length) return undefined;
  const isSpelledOut = reaching.map(withoutContents).some((it) => namesFile(it, segments));
  // The entries of a <propertyfile> are among the known names.
  if (element.kind === "propertyfile") return isSpelledOut ? { element, keys: [] } : undefined;
  const texts = textsWrittenBy(element, file, context);
  const keys = texts?.length ? keysIn(texts.join("\n")) : undefined;
  if (keys) return { element, keys, isVague: !isSpelledOut && element.kind === "echo" };
  if (texts?.length === 0) return undefined;

  // A file that is there shows its keys, and a program that is given it most likely reads it.
  const isDestination = element.keys.some((key) => /^(out|to|dest)/.test(key) && element.path(key) === file);
  if (context.disk.stat(file) && !isDestination) return undefined;
  if (isSpelledOut) return { element };

  const bringsFiles = BRINGS_FILES.test(element.kind) || !ANT_TASKS.has(element.kind);
  const project = ancestry(context.basedir);
  const folders = ancestry(dirname(file)).filter((it) => !project.includes(it));
  const isToldFolder = reaching.some((glob) => folders.includes(withoutContents(glob).join(sep)));
  return bringsFiles && isToldFolder ? { element, isVague: true } : undefined;
}

const withoutContents = (glob: Glob): Glob => glob.slice(0, glob.findLastIndex((it) => it !== "**") + 1);

/** Whether a pattern fits a file, and has more of its name than the extension. */
const namesFile = (glob: Glob, file: Glob): boolean =>
  /\w/.test(parse(glob.at(-1) ?? "").name) && overlap(glob, file);

/** The texts that a task may put into `file`, if they can be told. */
function textsWrittenBy(task: TaskElement, file: string, context: TaskContext): string[] | undefined {
  if (task.kind === "echo") return [(task.get("message") ?? "") + task.text];
  const sources = /^(copy|move)$/.test(task.kind) ? originalsOf(file, task, context) : undefined;
  return sources?.map((it) => Buffer.from(context.disk.readBytes(it)).toString());
}

/** The files that a copy may turn into `file`, if they are on the disk. */
function originalsOf(file: string, copy: TaskElement, context: TaskContext): string[] | undefined {
  const { disk } = context;
  const parts = copy.children.flatMap((it) => (it.kind === "filterchain" ? it.children : it));
  if (parts.some(({ kind }) => !KEEPS_KEYS.test(kind))) return undefined;
  const sets = copy.all("fileset");
  if (sets.length && (copy.has("tofile") || copy.flag("flatten"))) return undefined;
  if (sets.flatMap((it) => rootsOf(it, context)).some((it) => !disk.stat(it))) return undefined;
  const folders = sets.map((it) => it.path("dir") ?? dirname(it.path("file") ?? ""));
  if (folders.includes(".")) return undefined;

  const single = copy.path("file");
  const isSingle = single !== undefined && (copy.has("tofile") || basename(single) === basename(file));
  if (isSingle) return disk.stat(single)?.isFile() ? [single] : undefined;
  const tails = ancestry(dirname(file)).map((folder) => relative(folder, file));
  return folders
    .flatMap((folder) => tails.map((it) => join(folder, it)))
    .filter((it) => disk.stat(it)?.isFile());
}

function keysIn(text: string): string[] | undefined {
  const keys = Array.from(text.matchAll(KEY), ([, key = ""]) => key);
  return keys.some((key) => /[$@<]/.test(key)) ? undefined : keys;
}
