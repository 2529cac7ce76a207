import type { Delegate, PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Condition } from "@propertyhelper/evaluator-conditions";
import type { Setting } from "@propertyhelper/resolve";
import type { Uncertainty } from "./place.js";
import type { TaskElement } from "./task-element.js";
import type { WrittenElement } from "./written-element.js";

/** A task. The built-in ones have no more than this. */
export interface Task {
  name: string;
  /** The XML namespace of its element. By default Ant's own. */
  namespace?: string;
  /** How much of its element is expanded before it runs. By default all. The rest is in `element.written`. */
  expands?: "all" | "attributes" | "nothing";
  /**
   * Promises that it acts through its context alone. It is then also run where it may or may not run in a real build,
   * to find what it would set. Any other task is skipped there.
   */
  pure?: boolean;
  /** Lets a `<taskdef>` define it: by one of these resources, or by this class. */
  definedBy?: { resources: readonly string[]; classname: string };
  run(element: TaskElement, context: TaskContext): void | Promise<void>;
}

/** What a task can reach. Each running task has its own, which knows how certain that task is. */
export interface TaskContext extends Certainty, Elements, Structure {
  /** The project's properties and references. Reading an uncertain one makes the task uncertain, and all that it sets. */
  helper: PropertyHelper;
  basedir: string;
  echo(text: string): void;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly disk: Disk;
  /** @internal Whether the build is only checked, so that it may be a stranger's. */
  readonly isCheck: boolean;
  /** Sets the property that an attribute names. With no value it stays unset, which may be uncertain too. */
  assign(element: TaskElement, attribute: string, value: unknown, force?: Force): void;
  /** Resolves settings together and sets them. Each takes only the doubt of what it uses. */
  assignAll(
    settings: readonly Setting[],
    options?: { prefix?: string; prefixValues?: boolean; quiet?: boolean },
  ): Promise<void>;
  /** Makes a property unset again, even a user property. */
  unset(name: string): void;
  /** Declares a local property in the scope that the task runs in. */
  declareLocal(name: string): void;
  /** Counts text that the task made, and rounds of a loop, against the limits. */
  spend(characters: number, steps?: number): void;
}

/** Which earlier values a set replaces: none, all but a user property's, or all. */
export type Force = "none" | "overwrite" | "user";

/** How a task learns and tells what a dry run cannot know. */
interface Certainty {
  /** The first uncertain thing that the task has read, or that it runs under. */
  readonly doubt: Uncertainty | undefined;
  /** The part of that which this context found itself. */
  readonly ownDoubt: Uncertainty | undefined;
  /** By our best guess the task does not run. Its sets only make their properties uncertain. */
  readonly isHypothetical: boolean;
  /** In a context that `catchesFailures`, the first step that might fail in a real build. */
  readonly risk: Uncertainty | undefined;
  /** Makes the task uncertain from here on. A text is the reason, as in "is not evaluated". */
  suspect(cause: Uncertainty | string | undefined): void;
  /** Reports that the outcome of a step is a guess, if there is a cause. */
  guess(what: string, cause: Uncertainty | undefined): void;
  /** Notes that a real build might fail here. */
  mightFail(cause: Uncertainty): void;
  /** Notes that a property might have been set, or any with a prefix and a suffix. */
  mightSet(names: string | NamePattern, cause: Uncertainty, force?: Force): void;
  /** A context for a part of the task. What it finds uncertain stays with it. */
  fork(options?: ForkOptions): TaskContext;
  /** Treats the task as one that a dry run does not evaluate. */
  skip(): Promise<void>;
  /** Only lists it as such, for a task that marks its effects itself. */
  listAsSkipped(): void;
}

/** Names that are known only by their start and end. */
export interface NamePattern {
  prefix: string;
  suffix?: string;
  /** It casts doubt on unset names only, and a later definition is trusted. */
  isWeak?: boolean;
}

/** Options of `TaskContext.fork`. */
export interface ForkOptions {
  /** Something that all its work rests on. */
  doubt?: Uncertainty;
  isHypothetical?: boolean;
  /** A failure does not end the build, so what follows a step that might fail is uncertain. */
  catchesFailures?: boolean;
}

/** What a task can do with elements. */
interface Elements {
  /** Expands an element. It gives `undefined` if an `ant:if` or `ant:unless` turns it off. */
  expand(element: WrittenElement, options?: ExpandElementOptions): Promise<TaskElement | undefined>;
  /** Runs elements as tasks, in a scope of their own. */
  run(elements: readonly WrittenElement[]): Promise<void>;
  /** A copy with each `@{name}` filled in and each of `slots` replaced, as in a macro. Names are in lower case. */
  instantiate(
    element: WrittenElement,
    values: ReadonlyMap<string, MacroValue>,
    slots?: ReadonlyMap<string, WrittenElement>,
  ): WrittenElement;
  /** Evaluates a condition. What cannot be decided counts as false, and makes the task uncertain. */
  holds(condition: TaskElement): Promise<boolean>;
  /** What an element such as `<fileset>` or `<path>` stands for. It follows a `refid`. */
  typeOf(element: TaskElement): DataType;
  /** What the reference that an attribute names stands for. */
  referenced(element: TaskElement, attribute?: string): DataType;
}

/** Options of `TaskContext.expand`. */
export interface ExpandElementOptions {
  /** Leaves out the children. */
  shallow?: boolean;
  /** Does not report unset placeholders. */
  quiet?: boolean;
  /** Its task is skipped: its text stays as written, and files that it cannot find do not stop the build. */
  skipped?: boolean;
}

/** What a macro's attribute is replaced with. */
export interface MacroValue {
  text: string;
  doubt?: Uncertainty;
}

/** A file or a text. */
export type Resource =
  { path: string /** Its path below the folder of its set. */; name: string } | { text: string };

/** An element that does nothing until it is asked. The asking task gets the doubts. */
export interface DataType {
  /** Absent for an object that a program supplied. */
  element?: TaskElement;
  resources(context: TaskContext): Resource[];
  text(context: TaskContext): string;
  /** The files and folders that its resources lie in, without looking at them. */
  roots(context: TaskContext): string[];
  /** The patterns that its files fit, if it is a set of files and they are certain. */
  selection?(context: TaskContext): FileSelection | undefined;
}

/** The paths that fit one of Ant's patterns in `include`, and none in `exclude`. */
export interface FileSelection {
  /** The folder that the patterns count from. */
  root: string;
  include: readonly string[];
  exclude?: readonly string[];
  /** A write only adds such files, or only changes and deletes those that are there. */
  only?: "new" | "old";
}

/** Absolute paths that are known only by their start and end. */
export interface PathPattern {
  prefix: string;
  suffix?: string;
  /** Such files might be added, and those that are there stay as they are. */
  onlyNew?: boolean;
}

/** What is known of a file or a folder. */
export interface FileStats {
  size: number;
  mtimeMs: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** The disk as a real build would find it. Reading what a skipped task may have written makes the task uncertain. */
export interface Disk {
  /** `undefined` if nothing is there. With `orBelow`, it matters what is in a folder: all of it, or these files. */
  stat(path: string, orBelow?: boolean | FileSelection): FileStats | undefined;
  readBytes(path: string): Uint8Array;
  /** By default it is read as UTF-8. */
  readText(resource: Resource, encoding?: string): string;
  /** The entries of a `.properties` file, or of Java's XML form. */
  readSettings(path: string, options?: { isXml?: boolean; encoding?: string }): Promise<Setting[]>;
  /** @internal Counts a text that the task is about to parse against the limit of a check. */
  countParsed(text: string): void;
  /** Notes that a file, or a folder with all in it, might have been changed. With `onlyMade`, an empty folder. */
  mightWrite(path: string | PathPattern | FileSelection, cause: Uncertainty, onlyMade?: boolean): void;
  /** The patterns that a fileset leaves out. A task may replace them. */
  defaultExcludes: readonly string[];
}

/** What a task can do to the build's structure. */
interface Structure {
  /** The build file of the project, as against a file that it imports. */
  readonly buildFile: string;
  /** The target that is running, or `undefined` at the top level. */
  readonly target: string | undefined;
  /** Every task that the build was given, those that a `<taskdef>` has yet to define included. */
  readonly givenTasks: readonly Task[];
  /** The build's conditions by name, for the evaluator of the props Antlib. */
  readonly conditions: Readonly<Record<string, Condition>>;
  /** The task that would run an element now, if it is not one to skip. */
  taskFor(element: Pick<WrittenElement, "name" | "namespace">): Task | undefined;
  /** Defines a task, for this project and the child builds that it starts later. */
  define(task: Task): void;
  /** Runs an element with a certain task, one level deeper in macros. */
  runWith(task: Task | undefined, element: WrittenElement): Promise<void>;
  /** Whether any attribute or text of the build, other than an `id`, names this id. */
  isReferredTo(id: string): boolean;
  addDelegate(delegate: Delegate): void;
  /** Reads a build file's targets, and runs its top-level tasks. Or runs the definitions of an antlib. */
  importFile(path: string, options: ImportOptions | AntlibOptions): Promise<void>;
  /** Notes that an import may define anything, targets included, and so write any file. */
  mightImport(cause: Uncertainty): void;
  runChild(options: ChildBuild): Promise<void>;
  /** Whether an error is a failure of the build, which a task may catch. A limit, for one, is not. */
  isFailure(error: unknown): error is PropertyError;
}

/** Options of `TaskContext.importFile`. */
export interface ImportOptions {
  mode: "import" | "include";
  as?: string;
  separator: string;
}

/** Options of `TaskContext.importFile` for an antlib. */
export interface AntlibOptions {
  mode: "antlib";
  /** The namespace that its definitions go into. By default Ant's own. */
  namespace?: string;
}

/** A child build, as `antcall`, `ant` and `subant` start one. */
export interface ChildBuild {
  file: string;
  /** The basedir that the caller asks for. */
  dir?: string;
  /** Without any, the child's default target. */
  targets: readonly string[];
  inheritAll: boolean;
  inheritRefs?: boolean;
  /** The child keeps the basedir that it would have if run alone. */
  isNative?: boolean;
  /** Of two with one name the later counts. */
  parameters?: readonly Parameter[];
  /** The ids to pass on, each with its id in the child. */
  references?: readonly (readonly [from: string, to: string])[];
}

/** Properties that a child build is given. Without `settings`, they are not known. */
export interface Parameter {
  settings?: readonly Setting[];
  prefix?: string;
  doubt?: Uncertainty;
}
