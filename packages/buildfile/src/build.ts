import { dirname, resolve } from "node:path";
import { DEFAULT_LIMITS, type Limits } from "@propertyhelper/core";
import { antConditions, type Condition } from "@propertyhelper/evaluator-conditions";
import { Budget } from "./budget.js";
import type { BuildOptions, BuildResult } from "./build-api.js";
import type { Place, Uncertainty } from "./place.js";
import type { TaskFunction } from "./tasks/table.js";
import { WrittenFiles } from "./written-files.js";
import type { Element } from "./xml/element.js";
import { readXml } from "./xml/read-xml.js";

/** What a project shares with its children. Tasks run one at a time, so the current one's state lives here too. */
export class Build {
  readonly options: BuildOptions;
  readonly env: NonNullable<BuildOptions["env"]>;
  readonly limits: Limits;
  readonly budget: Budget;
  readonly tasks: ReadonlyMap<string, TaskFunction>;
  readonly conditions: ReadonlyMap<string, Condition>;
  readonly written = new WrittenFiles();
  readonly report: Pick<BuildResult, "output" | "skipped" | "guesses" | "unset"> = {
    output: [],
    skipped: [],
    guesses: [],
    unset: [],
  };

  /** The first uncertain thing that the running task has read, or that it runs under. */
  doubt: Uncertainty | undefined;
  /** The running task would not run by our best guess. It runs only to mark what it could set. */
  phantom = false;
  /** A skipped `<defaultexcludes>`, which bears on every fileset. */
  excludesDoubt: Uncertainty | undefined;

  readonly #mainFile: string;
  readonly #files = new Map<string, Element>();
  #depth = 0;

  constructor(mainFile: string, options: BuildOptions, tasks: ReadonlyMap<string, TaskFunction>) {
    this.#mainFile = mainFile;
    this.options = options;
    this.env = options.env ?? process.env;
    this.limits = options.helper?.limits ?? DEFAULT_LIMITS;
    this.budget = new Budget(this.limits);
    this.tasks = tasks;
    this.conditions = new Map(
      Object.entries({ ...antConditions({ backtracking: true }), ...options.conditions }),
    );
  }

  /** The root element of a build file, which is parsed only once. */
  async read(file: string): Promise<Element> {
    const { entityRoot } = this.options;
    const roots = [dirname(file), dirname(this.#mainFile), ...(entityRoot ? [resolve(entityRoot)] : [])];
    const root =
      this.#files.get(file) ??
      (await readXml(file, {
        limits: this.limits,
        budget: this.budget,
        roots,
        allowsAbsolute: Boolean(entityRoot),
      }));
    this.#files.set(file, root);
    return root;
  }

  /** Notes that the running task rests on `cause`, if there is one. */
  suspect(cause: Uncertainty | undefined): void {
    this.doubt ??= cause;
  }

  /** Runs a step without its doubts reaching the next, and gives the doubt that it found itself. */
  async apart<T>(step: () => T | Promise<T>): Promise<[T, Uncertainty | undefined]> {
    const outer = this.doubt;
    this.doubt = undefined;
    try {
      return [await step(), this.doubt];
    } finally {
      this.doubt = outer;
    }
  }

  /** Runs a step that rests on `cause`; as a phantom, if by our best guess it does not happen. */
  async under(
    cause: Uncertainty | undefined,
    happens: boolean,
    step: () => void | Promise<void>,
  ): Promise<void> {
    const { doubt, phantom } = this;
    this.suspect(cause);
    this.phantom ||= !happens;
    try {
      await step();
    } finally {
      this.doubt = doubt;
      this.phantom = phantom;
    }
  }

  /** Runs a macro, an import or a child build, any of which may be recursive. */
  async descend(what: string, place: Place, step: () => Promise<void>): Promise<void> {
    try {
      this.budget.checkDepth(++this.#depth, what, place);
      await step();
    } finally {
      this.#depth--;
    }
  }

  /** Records that a step's outcome is a guess, if there is a cause for doubt. */
  guess(what: string, { file, line }: Place, cause: Uncertainty | undefined): void {
    if (cause && !this.phantom) this.report.guesses.push({ what, file, line, cause });
  }

  echo(text: string, place: Place): void {
    if (this.phantom) return;
    this.guess("the text of <echo>", place, this.doubt);
    this.report.output.push(text);
    this.options.onEcho?.(text);
  }
}
