import { dirname, resolve } from "node:path";
import { type AsyncOptions, DEFAULT_LIMITS, type Limits } from "@propertyhelper/core";
import type { BuildOptions, BuildResult } from "../api/build.js";
import type { Uncertainty } from "../api/place.js";
import type { DataType, Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import { WrittenFiles } from "../certainty/written-files.js";
import { readXml } from "../xml/read-xml.js";
import { Budget } from "./budget.js";

/** What the engine is given. It knows no task, condition or type itself. */
export interface Library {
  /** A later one replaces an earlier of its name. */
  tasks: readonly Task[];
  /** Runs every element that no task is for. */
  fallback: Task;
  conditionNames: readonly string[];
  decide(condition: TaskElement, context: TaskContext): boolean;
  typeOf(element: TaskElement): DataType;
  defaultExcludes: readonly string[];
}

/** What a project shares with its children. */
export class Build {
  readonly options: BuildOptions;
  readonly library: Library;
  readonly env: NonNullable<BuildOptions["env"]>;
  readonly limits: Limits;
  readonly waiting: AsyncOptions;
  readonly budget: Budget;
  readonly tasks: ReadonlyMap<string, Task>;
  readonly written = new WrittenFiles();
  readonly report: Pick<BuildResult, "output" | "skipped" | "guesses" | "unset"> = {
    output: [],
    skipped: [],
    guesses: [],
    unset: [],
  };
  /** The root element of each file that has been read. */
  readonly files = new Map<string, WrittenElement>();
  defaultExcludes: { patterns: readonly string[]; doubt?: Uncertainty };
  readonly #mainFile: string;

  constructor(mainFile: string, options: BuildOptions, library: Library) {
    this.#mainFile = mainFile;
    this.options = options;
    this.library = library;
    this.env = options.env ?? process.env;
    this.limits = options.helper?.limits ?? DEFAULT_LIMITS;
    this.waiting = { signal: options.signal, concurrency: options.concurrency };
    this.budget = new Budget(this.limits);
    this.tasks = new Map(
      library.tasks.filter((it) => it.namespace || !it.definedBy).map((it) => [keyOf(it), it]),
    );
    this.defaultExcludes = { patterns: library.defaultExcludes };
  }

  /** The root element of a build file, which is parsed only once. */
  async read(file: string): Promise<WrittenElement> {
    const { entityRoot } = this.options;
    const roots = [dirname(file), dirname(this.#mainFile), ...(entityRoot ? [resolve(entityRoot)] : [])];
    const rules = { limits: this.limits, budget: this.budget, roots, allowsAbsolute: Boolean(entityRoot) };
    const root = this.files.get(file) ?? (await readXml(file, rules));
    this.files.set(file, root);
    return root;
  }
}
