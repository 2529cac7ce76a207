import type { FileSelection, PathPattern, TaskContext } from "../api/task.js";
import { ExpandedElement, splitPath, type TaskElement } from "../api/task-element.js";
import { unfilledPattern } from "../api/written-element.js";
import { ancestry } from "./ancestry.js";
import { argumentsOf, isClassPath } from "./program-arguments.js";
import type { Written } from "./written-files.js";

/** What makes a task a set of files itself, besides its folder. */
const PATTERNS = /^((in|ex)clude(s|sfile)?|patternset|casesensitive)$/;

/** The tasks whose mappers give a text, or the name of an entry in an archive. */
const MAPS_NAMES = /^(pathconvert|concat|[ejtw]ar|zip)$/;

/** The files and folders that an element's resources lie in. A broken reference leads to none. */
export function rootsOf(element: TaskElement, context: TaskContext): string[] {
  try {
    return context.typeOf(element).roots(context.fork());
  } catch (error) {
    if (context.isFailure(error)) return [];
    throw error;
  }
}

/** Where a `<modified>` selector keeps what it has seen. */
const cacheFileOf = (selector: TaskElement): string =>
  selector
    .all("param")
    .find((it) => it.get("name") === "cache.cachefile")
    ?.get("value") ?? "cache.properties";

/** A path, or any with a certain start and end. */
export type NamedPath = string | PathPattern;

/** The paths that a task's element speaks of. */
export class TaskFiles {
  readonly #task: TaskElement;
  readonly #context: TaskContext;
  readonly #isOpen: boolean;

  /** With `isOpen`, a placeholder that is left in a path might be filled in a real build. */
  constructor(task: TaskElement, context: TaskContext, isOpen: boolean) {
    this.#task = task;
    // What is looked at here says nothing about the task itself.
    this.#context = context.fork();
    this.#isOpen = isOpen;
  }

  /** The paths in these attributes. An uncertain one may be any other that fits its certain parts. */
  named(attributes: string, element = this.#task): NamedPath[] {
    return attributes.split(" ").flatMap((attribute) => {
      const path = element.path(attribute);
      const doubt = element.doubtOf(attribute);
      if (path === undefined) return [];
      // A temporary file's name is that of no other.
      if (doubt?.cause.task === "tempfile") return path;
      return doubt && !unfilledPattern(path) ? [path, this.#pattern(doubt)] : this.#open(path);
    });
  }

  /** The items of an attribute that is a path list. */
  onPath(element: TaskElement, attribute: string): NamedPath[] {
    return splitPath(element.get(attribute) ?? "", element).flatMap((path) => this.#open(path));
  }

  /** Where the resources of a nested element lie, those behind a `refid` included. */
  rootsOf(element: TaskElement): NamedPath[] {
    return rootsOf(element, this.#context).flatMap((path) => this.#open(path));
  }

  /** Where all the resources that are nested in the task lie. */
  given(): NamedPath[] {
    return this.#task.children.flatMap((child) => (isClassPath(child.kind) ? [] : this.rootsOf(child)));
  }

  /** The patterns of a nested set of files, if they are certain. */
  selectionOf(element: TaskElement): FileSelection | undefined {
    const reader = this.#context.fork();
    try {
      const selection = reader.typeOf(element).selection?.(reader);
      return reader.ownDoubt || unfilledPattern(selection?.root ?? "") ? undefined : selection;
    } catch (error) {
      if (reader.isFailure(error)) return undefined;
      throw error;
    }
  }

  /** The set that the task's own patterns make of the folder in `attribute`, if they are certain. */
  ownSelection(attribute: string): FileSelection | undefined {
    const task = this.#task;
    if (!task.has(attribute)) return undefined;
    const set = new ExpandedElement({ ...task.written, name: "fileset" }, task.resolve("."));
    set.setAttribute("dir", task.value(attribute), task.doubtOf(attribute));
    for (const key of task.keys)
      if (PATTERNS.test(key)) set.setAttribute(key, task.value(key), task.doubtOf(key));
    for (const child of task.children) if (PATTERNS.test(child.kind)) set.children.push(child);
    return this.selectionOf(set);
  }

  /** Whether a folder is there, or a link to one. */
  isFolder(path: NamedPath): boolean {
    return typeof path === "string" && this.#context.disk.stat(path)?.isDirectory() === true;
  }

  /**
   * A program may change every path that it is told, and all in a folder of its own that it runs in.
   * In the basedir it may add files. One whose output is kept in a property is taken to only answer a question.
   */
  ofProgram(): Written[] {
    const task = this.#task;
    const isQuestion = [task, ...task.all("redirector")].some((it) => it.has("outputproperty"));
    const folder = task.path("dir") ?? task.resolve(".");
    const told = this.#toldBy(task, folder, isQuestion);
    if (isQuestion) return told;
    return [...told, ...(this.#holdsProject(folder) ? [this.#pattern({ prefix: "" })] : this.#open(folder))];
  }

  /** What compiler arguments, mappers and selectors add to any task that writes. */
  ofNestedElements(): Written[] {
    const task = this.#task;
    const folder = ["todir", "destdir", "dest"].map((it) => task.path(it)).find(Boolean);
    const mapsFiles = !MAPS_NAMES.test(task.kind);
    const writtenBy = (element: TaskElement): Written[] => {
      if (element.kind.endsWith("propertyset")) return [];
      const to = mapsFiles && element.kind.endsWith("mapper") ? element.get("to") : undefined;
      const path = to && task.resolve(to.replace(/\*|\\\d/g, "${name}"), folder);
      const own = path ? [unfilledPattern(path) ?? path] : [];
      const cache = element.kind === "modified" ? [task.resolve(cacheFileOf(element))] : [];
      return [...own, ...cache, ...element.children.flatMap(writtenBy)];
    };
    const options = task.all("compilerarg").flatMap((it) => this.#toldBy(it, task.resolve("."), false));
    return [...options, ...task.children.flatMap(writtenBy)];
  }

  /** With `onlyLikely`, a word counts only if it looks like a path, or names something that is there. */
  #toldBy(element: TaskElement, folder: string, onlyLikely: boolean): Written[] {
    const { destinations, words, globs, children } = argumentsOf(element, element === this.#task);
    const paths = words.flatMap(({ text, looksLikePath }) => {
      const path = element.resolve(text, folder);
      const counts = !onlyLikely || looksLikePath || this.#context.disk.stat(path);
      // To be told the basedir, or a folder above it, is no sign that a program changes the whole project.
      return counts && !this.#holdsProject(path) ? path : [];
    });
    return [
      ...this.named(destinations.join(" "), element),
      ...[...new Set(paths)].flatMap((path) => this.#open(path)),
      ...(globs.length ? [{ root: folder, include: globs, only: "old" as const }] : []),
      ...children.flatMap((child) => this.#toldBy(child, folder, onlyLikely)),
    ];
  }

  #holdsProject(path: string): boolean {
    return ancestry(this.#task.resolve(".")).includes(path);
  }

  #open(path: string): NamedPath[] {
    const pattern = this.#isOpen && unfilledPattern(path);
    return pattern ? [path, this.#pattern(pattern)] : [path];
  }

  /** A path of which nothing is known would cast doubt on every file, and is taken to be a new one. */
  #pattern({ prefix, suffix }: PathPattern): PathPattern {
    const start = this.#task.resolve(`${prefix}x`).slice(0, -1);
    return { prefix: start, suffix, onlyNew: !suffix && start === this.#task.resolve("x").slice(0, -1) };
  }
}
