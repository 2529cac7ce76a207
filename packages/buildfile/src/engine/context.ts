import { type Delegate, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { Condition } from "@propertyhelper/evaluator-conditions";
import { type Setting, setAllAsync } from "@propertyhelper/resolve";
import { EVERY_FILE } from "../ant/written-files.js";
import { detailsAt, fail, type PlaceFinder, type Uncertainty, uncertainty } from "../api/place.js";
import { Reference } from "../api/reference.js";
import type * as Api from "../api/task.js";
import { ExpandedElement, type TaskElement } from "../api/task-element.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import { loadAntlib } from "./antlib.js";
import { runChild } from "./child-build.js";
import { diskFor } from "./disk.js";
import { executeAll, registerIds, runTask } from "./execute.js";
import { expandElement, isEnabled } from "./expand-element.js";
import { instantiate } from "./instantiate.js";
import { importFile } from "./load.js";
import { mentionsIn } from "./mentions.js";
import { ignoreFailure, isFailure, type Step } from "./step.js";
import { stepHelper, stepOf } from "./step-helper.js";

const SETTERS = { none: "setNewProperty", overwrite: "setProperty", user: "setUserProperty" } as const;

/** What a task sees of its step. The interface says what each member is for. */
export class Context implements Api.TaskContext {
  readonly #step: Step;
  #helper: PropertyHelper | undefined;
  #disk: Api.Disk | undefined;

  constructor(step: Step) {
    this.#step = step;
  }

  get helper(): PropertyHelper {
    this.#helper ??= stepHelper(this.#step);
    return this.#helper;
  }

  get disk(): Api.Disk {
    this.#disk ??= diskFor(this.#step);
    return this.#disk;
  }

  get basedir(): string {
    return this.#step.project.basedir;
  }

  get isCheck(): boolean {
    return this.#step.project.build.options.onFail !== undefined;
  }

  get env(): Api.TaskContext["env"] {
    return this.#step.project.build.env;
  }

  /** A field, as tasks take it out of their context. */
  readonly echo = (text: string): void => {
    const step = this.#step;
    const { budget, report, options } = step.project.build;
    const { file, line } = step.situation.element;
    budget.keep({ file, line }, text);
    if (step.doubt)
      report.guesses.push({
        what: step.isReal ? "the text of <echo>" : "whether <echo> runs",
        file,
        line,
        cause: step.doubt,
      });
    if (!step.isReal) return;
    report.output.push(text);
    options.onEcho?.(text);
  };

  assign(element: TaskElement, attribute: string, value: unknown, force: Api.Force = "none"): void {
    const name = element.need(attribute);
    const nameDoubt = element.doubtOf(attribute);
    if (nameDoubt)
      this.mightSet({ prefix: nameDoubt.prefix, suffix: nameDoubt.suffix }, nameDoubt.cause, force);
    if (this.doubt) this.mightSet(name, this.doubt, force);
    this.helper[SETTERS[force]](name, value);
  }

  async assignAll(
    settings: readonly Setting[],
    { prefix = "", prefixValues = false, quiet = false } = {},
  ): Promise<void> {
    const step = this.#step;
    const { build, isChild, ledger } = step.project;
    const { file, line } = step.situation.element;
    // A child build loads its parent's files again, and then has mostly nothing to gain from them.
    if (isChild && settings.every(({ name }) => ledger.isSet(prefix + name))) return;
    if (isChild) this.spend(0, settings.length / 16);
    const placesIn = (setting: Setting): PlaceFinder =>
      build.placesInValues.get(setting) ??
      (() => ({ file: setting.file ?? file, line: setting.line ?? line }));
    await setAllAsync(stepHelper(step, true), settings, {
      ...build.waiting,
      prefix,
      prefixValues,
      onUnset: "keep",
      onMissing: quiet
        ? undefined
        : (missing, setting) => step.noteUnset(missing, placesIn(setting), prefix + setting.name),
    }).catch((error) => {
      if (!(error instanceof PropertyError) || error.offset === undefined) throw error;
      const setting = settings.findLast(({ name }) => name === error.owner);
      throw setting ? error.with(detailsAt(placesIn(setting)(error.offset))) : error;
    });
  }

  unset(name: string): void {
    if (!this.isHypothetical) this.#step.project.unset(name, this.doubt);
    else this.mightSet(name, this.doubt as Uncertainty, "user");
  }

  declareLocal(name: string): void {
    this.#step.project.declareLocal(name, this.doubt);
  }

  spend(characters: number, steps = 0): void {
    const { project, situation } = this.#step;
    project.build.budget.spend(characters, situation.element);
    project.build.budget.step(situation.element, steps);
  }

  // Certainty

  get doubt(): Uncertainty | undefined {
    return this.#step.doubt;
  }

  get ownDoubt(): Uncertainty | undefined {
    return this.#step.ownDoubt;
  }

  get isHypothetical(): boolean {
    return this.#step.isHypothetical;
  }

  get risk(): Uncertainty | undefined {
    return this.#step.situation.risk?.cause;
  }

  suspect(cause: Uncertainty | string | undefined): void {
    this.#step.suspect(typeof cause === "string" ? uncertainty(this.#step.situation.element, cause) : cause);
  }

  guess(what: string, cause: Uncertainty | undefined): void {
    this.#step.guess(what, cause);
  }

  mightFail(cause: Uncertainty): void {
    this.#step.mightFail(cause);
  }

  mightSet(names: string | Api.NamePattern, cause: Uncertainty, force?: Api.Force): void {
    const { ledger } = this.#step.project;
    if (typeof names === "string") ledger.mark(names, cause, force);
    else ledger.markAll({ ...names, cause }, force);
  }

  fork(options?: Api.ForkOptions): Api.TaskContext {
    const doubt =
      options?.doubt ??
      (options?.isHypothetical ? uncertainty(this.#step.situation.element, "may not run") : undefined);
    return this.#step.fork({ ...options, doubt }).context;
  }

  skip(): Promise<void> {
    return runTask(undefined, this.#step.inner());
  }

  listAsSkipped(): void {
    const step = this.#step;
    const { element } = step.situation;
    step.mightFail(uncertainty(element, "is skipped, and might fail"));
    if (!step.isReal) return;
    const { budget, report } = step.project.build;
    budget.keep(element);
    report.skipped.push({ task: element.name, file: element.file, line: element.line });
  }

  // Elements

  async expand(
    element: WrittenElement,
    options?: Api.ExpandElementOptions,
  ): Promise<TaskElement | undefined> {
    const isOwn = element.gates === this.#step.situation.element.gates;
    if (!isOwn && !(await isEnabled(element, this.#step))) return undefined;
    const expanded = await expandElement(element, this.#step, options);
    for (const it of isOwn ? expanded.children : [expanded]) registerIds(it, this);
    return expanded;
  }

  run(elements: readonly WrittenElement[]): Promise<void> {
    return executeAll(elements, this.#step);
  }

  instantiate(
    element: WrittenElement,
    values: ReadonlyMap<string, Api.MacroValue>,
    slots: ReadonlyMap<string, WrittenElement> = new Map(),
  ): WrittenElement {
    return instantiate(element, values, slots, this.#step.project.build.budget);
  }

  holds(condition: TaskElement): Promise<boolean> {
    const { library, waiting } = this.#step.project.build;
    return this.helper.settle(() => library.decide(condition, this), waiting);
  }

  typeOf(element: TaskElement): Api.DataType {
    return this.#step.project.build.library.typeOf(element);
  }

  referenced(element: TaskElement, attribute = "refid"): Api.DataType {
    const id = element.need(attribute);
    const value =
      this.helper.getReference(id) ??
      fail(element, `The build uses the unknown reference "${id}". Define that id before it is used.`);
    if (value instanceof Reference) return value.type;
    const paths = (): string[] =>
      (value as Reference).list?.() ??
      fail(
        element,
        `The reference "${id}" does not stand for files. Give the id of a path or a set of files.`,
      );
    return {
      resources: () => paths().map((path) => ({ path, name: path })),
      text: () => String(value),
      roots: paths,
    };
  }

  // Structure

  get buildFile(): string {
    return this.#step.project.file;
  }

  get target(): string | undefined {
    return this.#step.situation.target;
  }

  get givenTasks(): readonly Api.Task[] {
    return this.#step.project.build.library.tasks;
  }

  get conditions(): Readonly<Record<string, Condition>> {
    const { library } = this.#step.project.build;
    const conditionNamed =
      (name: string): Condition =>
      (attributes, helper) => {
        const step = stepOf(helper) ?? this.#step;
        const element = new ExpandedElement({ ...step.situation.element, name }, step.project.basedir);
        for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
        return library.decide(element, step.context);
      };
    return Object.fromEntries(library.conditionNames.map((name) => [name, conditionNamed(name)]));
  }

  taskFor(element: Pick<WrittenElement, "name" | "namespace">): Api.Task | undefined {
    return this.#step.project.taskFor(element);
  }

  define(task: Api.Task): void {
    const { project, doubt } = this.#step;
    const earlier = project.taskFor({ name: task.name, namespace: task.namespace ?? "" });
    const [likely, unlikely] = this.isHypothetical && earlier ? [earlier, task] : [task, earlier];
    const uncertainTask: Api.Task = {
      ...task,
      pure: true,
      expands: "nothing",
      async run({ written }, context) {
        if (unlikely)
          await context.fork({ doubt, isHypothetical: true }).runWith(unlikely, written).catch(ignoreFailure);
        context.suspect(doubt);
        await context.runWith(likely, written);
      },
    };
    project.definitions.set(keyOf(task), doubt && !this.#step.situation.isMuted ? uncertainTask : task);
  }

  runWith(task: Api.Task | undefined, element: WrittenElement): Promise<void> {
    return runTask(task, this.#step.deeper("macros", { element }));
  }

  isReferredTo(id: string): boolean {
    return [...this.#step.project.build.files.values()].some((root) => mentionsIn(root).has(id));
  }

  addDelegate(delegate: Delegate): void {
    if (!this.isHypothetical) this.#step.project.helper.add(delegate);
  }

  importFile(path: string, options: Api.ImportOptions | Api.AntlibOptions): Promise<void> {
    return options.mode === "antlib"
      ? loadAntlib(path, options.namespace ?? "", this.#step)
      : importFile(path, options, this.#step);
  }

  mightImport(cause: Uncertainty): void {
    this.#step.project.importDoubt ??= cause;
    this.mightSet({ prefix: "" }, cause);
    this.disk.mightWrite(EVERY_FILE, cause);
  }

  runChild(options: Api.ChildBuild): Promise<void> {
    return runChild(options, this.#step);
  }

  readonly isFailure = isFailure;
}
