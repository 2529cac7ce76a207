import { dirname, resolve } from "node:path";
import { type AsyncOptions, DEFAULT_LIMITS, type Limits, PropertyError } from "@propertyhelper/core";
import { parseDocuments } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { WrittenFiles } from "../ant/written-files.js";
import type { BuildOptions, BuildResult } from "../api/build.js";
import type { PlaceFinder, Uncertainty } from "../api/place.js";
import type { DataType, Task, TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import { readXml } from "../xml/read-xml.js";
import { Budget } from "./budget.js";
import { FileAccess } from "./file-access.js";
import { placesInProperties, placesInXml } from "./value-places.js";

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
  readonly access: FileAccess;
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
  /** For each setting of a property file, where the characters of its value are written. */
  readonly placesInValues = new WeakMap<Setting, PlaceFinder>();
  /** The projects, each as the list of its files, whose dependencies need no second check. */
  readonly soundProjects = new Set<string>();
  /** The top-level `<fail>` that a real build would have ended at, if the run has gone past one. */
  stoppedBy: Uncertainty | undefined;
  defaultExcludes: { patterns: readonly string[]; doubt?: Uncertainty };
  readonly #mainFile: string;
  readonly #settings = new Map<string, Setting[]>();

  constructor(mainFile: string, options: BuildOptions, library: Library) {
    this.#mainFile = mainFile;
    this.options = options;
    this.library = library;
    this.env = options.env ?? process.env;
    this.limits = options.helper?.limits ?? DEFAULT_LIMITS;
    this.waiting = { signal: options.signal, concurrency: options.concurrency };
    this.budget = new Budget(this.limits);
    this.access = new FileAccess(options, this.limits);
    this.tasks = new Map(
      library.tasks.filter((it) => it.namespace || !it.definedBy).map((it) => [keyOf(it), it]),
    );
    this.defaultExcludes = { patterns: library.defaultExcludes };
  }

  /** The root element of a build file, which is parsed only once. */
  async read(file: string): Promise<WrittenElement> {
    const { entityRoot } = this.options;
    const roots = [dirname(file), dirname(this.#mainFile), ...(entityRoot ? [resolve(entityRoot)] : [])];
    const rules = { access: this.access, budget: this.budget, roots, allowsAbsolute: Boolean(entityRoot) };
    const root = this.files.get(file) ?? (await readXml(file, rules));
    this.files.set(file, root);
    return root;
  }

  /** The entries of a property file, which is parsed only once. */
  async readSettings(file: string, format: "xml" | "properties", encoding?: string): Promise<Setting[]> {
    const key = [file, format, encoding].join("\0");
    const known = this.#settings.get(key);
    if (known) return known;
    const { onWarning } = this.options;
    const text = await this.access.readText(file, { encoding, format, onWarning });
    const documents = await parseDocuments(text, {
      format,
      limits: this.limits,
      onWarning: (warning) => onWarning?.(warning.with({ file })),
    }).catch((error) => {
      throw error instanceof PropertyError ? error.with({ file }) : error;
    });
    // Ant knows no profiles, so every document counts.
    const settings = documents.flatMap(({ entries }) => entries.map((entry) => ({ ...entry, file })));
    const placeOf =
      format === "xml" ? placesInXml(await this.#entriesIn(file, text)) : placesInProperties(text);
    for (const [position, setting] of settings.entries())
      this.placesInValues.set(setting, placeOf(setting, position));
    this.budget.addSettings(settings.length);
    this.#settings.set(key, settings);
    return settings;
  }

  /** The `<entry>` elements of Java's XML form, or none if it has escapes of Java's own that are beyond XML. */
  async #entriesIn(file: string, text: string): Promise<WrittenElement[]> {
    const access = { isWithheld: () => true, readText: async () => text };
    const rules = { access, budget: new Budget(this.limits), roots: [], allowsAbsolute: false };
    const root = await readXml(file, rules).catch(() => undefined);
    return root?.children.filter(({ name }) => name === "entry") ?? [];
  }
}
