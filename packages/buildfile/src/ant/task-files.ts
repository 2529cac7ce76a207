import type { PathPattern, TaskContext } from "../api/task.js";
import { splitPath, type TaskElement } from "../api/task-element.js";
import { unfilledPattern } from "../api/written-element.js";
import { ancestry } from "./ancestry.js";
import { argumentsOf, isClassPath } from "./program-arguments.js";

/** A file or a folder with all in it, or any that fits a pattern. */
export type Written = string | PathPattern;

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
  named(attributes: string, element = this.#task): Written[] {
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
  onPath(element: TaskElement, attribute: string): Written[] {
    return splitPath(element.get(attribute) ?? "", element).flatMap((path) => this.#open(path));
  }

  /** Where the resources of a nested element lie, those behind a `refid` included. */
  rootsOf(element: TaskElement): Written[] {
    return rootsOf(element, this.#context).flatMap((path) => this.#open(path));
  }

  /** Where all the resources that are nested in the task lie. */
  given(): Written[] {
    return this.#task.children.flatMap((child) => (isClassPath(child.kind) ? [] : this.rootsOf(child)));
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
    const writtenBy = (element: TaskElement): Written[] => {
      const to = element.kind.endsWith("mapper") ? element.get("to") : undefined;
      const path = to && task.resolve(to.replace(/\*|\\\d/g, "${name}"), folder);
      const own = path ? [unfilledPattern(path) ?? path] : [];
      const cache = element.kind === "modified" ? [task.resolve(cacheFileOf(element))] : [];
      return [...own, ...cache, ...element.children.flatMap(writtenBy)];
    };
    const options = task.all("compilerarg").flatMap((it) => this.#toldBy(it, task.resolve("."), true));
    return [...options, ...task.children.flatMap(writtenBy)];
  }

  /** With `onlyLikely`, a word counts only if it looks like a path, or names something that is there. */
  #toldBy(element: TaskElement, folder: string, onlyLikely: boolean): Written[] {
    const { destinations, words, children } = argumentsOf(element, element === this.#task);
    const paths = words.flatMap(({ text, looksLikePath }) => {
      const path = element.resolve(text, folder);
      const counts = !onlyLikely || looksLikePath || this.#context.disk.stat(path);
      // To be told the basedir, or a folder above it, is no sign that a program changes the whole project.
      return counts && !this.#holdsProject(path) ? path : [];
    });
    return [
      ...this.named(destinations.join(" "), element),
      ...[...new Set(paths)].flatMap((path) => this.#open(path)),
      ...children.flatMap((child) => this.#toldBy(child, folder, onlyLikely)),
    ];
  }

  #holdsProject(path: string): boolean {
    return ancestry(this.#task.resolve(".")).includes(path);
  }

  #open(path: string): Written[] {
    const pattern = this.#isOpen && unfilledPattern(path);
    return pattern ? [path, this.#pattern(pattern)] : [path];
  }

  /** A path of which nothing is known would cast doubt on every file, and is taken to be a new one. */
  #pattern({ prefix, suffix }: PathPattern): PathPattern {
    const start = this.#task.resolve(`${prefix}x`).slice(0, -1);
    return { prefix: start, suffix, onlyNew: !suffix && start === this.#task.resolve("x").slice(0, -1) };
  }
}
