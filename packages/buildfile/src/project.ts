import { dirname, resolve, sep } from "node:path";
import { type Delegate, type PropertyError, PropertyHelper } from "@propertyhelper/core";
import { localProperties } from "@propertyhelper/local-properties";
import type { Build } from "./build.js";
import { Ledger } from "./ledger.js";
import type { Uncertainty } from "./place.js";
import type { Extension, Target } from "./targets.js";
import type { TaskFunction } from "./tasks/table.js";
import { type Element, keyOf } from "./xml/element.js";

/** How the targets of the file being read are named. */
export interface Naming {
  /** `undefined` stands for the name of the file's project. */
  prefix?: string;
  separator: string;
  mode: "main" | "import" | "include";
}

/** One build file at work with all that it imports: the main one, or that of a child build. */
export class Project {
  readonly build: Build;
  readonly file: string;
  /** The delegates that every project of this build starts with. */
  readonly baseDelegates: readonly Delegate[];
  readonly helper: PropertyHelper;
  readonly ledger: Ledger;
  readonly targets = new Map<string, Target>();
  readonly extensions: Extension[] = [];
  /** Macros and presets. */
  readonly definitions = new Map<string, TaskFunction>();
  readonly imported = new Set<string>();
  /** Every id, with the doubt on what it stands for. */
  readonly references = new Map<string, Uncertainty | undefined>();
  basedir: string;
  defaultTarget: string | undefined;
  /** The target that is running, or `undefined` at the top level. */
  target: Target | undefined;
  naming: Naming = { separator: ".", mode: "main" };
  readonly #locals = localProperties();

  constructor(build: Build, file: string, baseDelegates: readonly Delegate[]) {
    this.build = build;
    this.file = file;
    this.basedir = dirname(file);
    this.baseDelegates = baseDelegates;
    this.ledger = new Ledger(build, file);
    this.helper = new PropertyHelper({
      delegates: [baseDelegates, this.#locals, this.ledger],
      limits: build.limits,
    });

    const { helper, references } = this;
    helper.getReference = (id) => {
      // A skipped task that could set any property could add any reference too.
      build.suspect(
        references.has(id) ? references.get(id) : this.ledger.wildcards.find(({ prefix }) => !prefix)?.cause,
      );
      return PropertyHelper.prototype.getReference.call(helper, id);
    };
    helper.addReference = (id, value) => {
      references.set(id, build.doubt);
      if (!build.phantom) PropertyHelper.prototype.addReference.call(helper, id, value);
    };
  }

  /** What runs an element: a macro, a task from the table, or the stand-in for those that are skipped. */
  taskFor(element: Element): TaskFunction {
    const key = keyOf(element);
    return (
      this.definitions.get(key) ?? this.build.tasks.get(key) ?? (this.build.tasks.get("*") as TaskFunction)
    );
  }

  /** A path as Ant reads it, where either slash separates. */
  resolve(path: string, from = this.basedir): string {
    return resolve(from, path.replace(/[\\/]/g, sep));
  }

  /** Runs a step in a scope for local properties. */
  async scoped(step: () => Promise<void>): Promise<void> {
    this.#locals.enterScope();
    this.ledger.scopes.push(new Map());
    try {
      await step();
    } finally {
      this.ledger.scopes.pop();
      this.#locals.exitScope();
    }
  }

  /** Reports an unset reference, unless a real build might not have it. Any other error is thrown. */
  noteUnset(error: PropertyError, owner: string | undefined): void {
    if (error.code !== "UNSET") throw error;
    if (!this.build.phantom && !this.ledger.doubtOf(error.property ?? ""))
      this.build.report.unset.push({ error, owner });
  }

  addLocal(name: string): void {
    this.#locals.addLocal(name);
    this.ledger.declareLocal(name);
  }
}
