import { dirname } from "node:path";
import { type Delegate, PropertyHelper } from "@propertyhelper/core";
import { localProperties } from "@propertyhelper/local-properties";
import type { Uncertainty } from "../api/place.js";
import type { Task } from "../api/task.js";
import { keyOf, type WrittenElement } from "../api/written-element.js";
import { Ledger } from "../certainty/ledger.js";
import type { Build } from "./build.js";
import { inheritance } from "./inheritance.js";
import { unsets } from "./unsets.js";

/** A target or an extension point, under one of its names. */
export interface Target {
  name: string;
  depends: string[];
  element: WrittenElement;
}

/** A target's wish to join an extension point, which may not be defined yet. */
export interface Extension {
  /** The names that the point may have, best first. */
  points: string[];
  target: Target;
}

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
  readonly isChild: boolean;
  /** The delegates that every project of this build starts with. */
  readonly baseDelegates: readonly Delegate[];
  readonly helper: PropertyHelper;
  readonly ledger: Ledger;
  readonly targets = new Map<string, Target>();
  readonly extensions: Extension[] = [];
  /** What macros, presets and `<taskdef>` have defined. */
  readonly definitions = new Map<string, Task>();
  readonly imported = new Set<string>();
  /** Every id, with the doubt on what it stands for. */
  readonly references = new Map<string, Uncertainty | undefined>();
  basedir: string;
  defaultTarget: string | undefined;
  /** The name of the last project that was read and had one. An imported file without a name takes it. */
  lastName: string | undefined;
  /** An import that may have defined targets which are not known. */
  importDoubt: Uncertainty | undefined;
  readonly #locals = localProperties();
  readonly #unsets = unsets();

  constructor(build: Build, file: string, baseDelegates: readonly Delegate[], isChild = false) {
    this.build = build;
    this.isChild = isChild;
    this.file = file;
    this.basedir = dirname(file);
    this.baseDelegates = baseDelegates;
    this.ledger = new Ledger(file);
    this.helper = new PropertyHelper({
      delegates: [
        isChild ? inheritance(this.ledger) : [],
        baseDelegates,
        this.#unsets,
        this.#locals,
        this.ledger,
      ],
      limits: build.limits,
    });
  }

  taskFor(element: Pick<WrittenElement, "name" | "namespace">): Task | undefined {
    return this.definitions.get(keyOf(element)) ?? this.build.tasks.get(keyOf(element));
  }

  /** Runs an action in a scope for local properties. */
  async scoped(action: () => Promise<void>): Promise<void> {
    this.#locals.enterScope();
    this.ledger.scopes.push(new Map());
    try {
      await action();
    } finally {
      this.ledger.scopes.pop();
      this.#locals.exitScope();
    }
  }

  declareLocal(name: string, doubt: Uncertainty | undefined): void {
    this.#locals.addLocal(name);
    this.ledger.declareLocal(name, doubt);
  }

  unset(name: string, doubt: Uncertainty | undefined): void {
    this.#unsets.unset(name);
    this.ledger.forget(name, doubt);
  }
}
