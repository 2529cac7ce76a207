import { type LookupEvent, type Missing, PropertyError } from "@propertyhelper/core";
import { detailsAt, type Place, type PlaceFinder, type Uncertainty } from "../api/place.js";
import type { ForkOptions, TaskContext } from "../api/task.js";
import type { WrittenElement } from "../api/written-element.js";
import type { Naming, Project } from "./project.js";

/** What a step hands down to the steps inside it. */
interface Situation {
  project: Project;
  /** The element that it runs. */
  element: WrittenElement;
  inheritedDoubt?: Uncertainty;
  /** Set if by our best guess it does not happen: what it has set, for its own later steps to see. */
  hypothesis?: { properties: Map<string, unknown>; references: Map<string, unknown> };
  /** It is part of a child build that by our best guess does not happen, and only the files that it writes matter. */
  isMuted?: boolean;
  /** Set if a task around it catches failures. */
  risk?: { cause?: Uncertainty };
  /** The target that it runs in. */
  target?: string;
  naming: Naming;
  /** How many macros, imports and child builds are around it. */
  depth: number;
  /** The child builds around it that are only tried. */
  tried: readonly string[];
  createContext(step: Step): TaskContext;
}

/** One task at work, or a part of one, and how certain it is. */
export class Step {
  readonly situation: Situation;
  readonly project: Project;
  /** The first uncertain thing that it has read itself. */
  ownDoubt: Uncertainty | undefined;
  /** What its task has looked up, for those who explain a value. */
  lookups: LookupEvent[] = [];
  #whole: Step | undefined;
  #context: TaskContext | undefined;

  constructor(situation: Situation) {
    this.situation = situation;
    this.project = situation.project;
  }

  get doubt(): Uncertainty | undefined {
    return this.situation.inheritedDoubt ?? this.ownDoubt;
  }

  get isHypothetical(): boolean {
    return this.situation.hypothesis !== undefined;
  }

  /** Whether what it finds is for the user to see. */
  get isReal(): boolean {
    return !this.isHypothetical && !this.situation.isMuted;
  }

  get context(): TaskContext {
    this.#context ??= this.situation.createContext(this);
    return this.#context;
  }

  suspect(cause: Uncertainty | undefined): void {
    this.ownDoubt ??= cause;
    this.#whole?.suspect(cause);
  }

  /** A step inside this one. What it finds uncertain stays with it. */
  inner(changes: Partial<Situation> = {}): Step {
    return new Step({
      ...this.situation,
      inheritedDoubt: this.doubt ?? this.situation.risk?.cause,
      ...changes,
    });
  }

  /** As `inner`, for more work of the same task. */
  fork({ doubt, isHypothetical, catchesFailures }: ForkOptions = {}): Step {
    const { hypothesis, risk } = this.situation;
    const step = this.inner({
      inheritedDoubt: this.doubt ?? doubt,
      hypothesis: isHypothetical
        ? { properties: new Map(hypothesis?.properties), references: new Map(hypothesis?.references) }
        : hypothesis,
      risk: catchesFailures ? { cause: risk?.cause } : risk,
    });
    step.lookups = this.lookups;
    return step;
  }

  /** As `fork`, but what it finds is this step's doubt too. */
  part(): Step {
    const step = this.fork();
    step.#whole = this;
    return step;
  }

  /** A step for a macro, an import or a child build, any of which may be recursive. */
  deeper(what: string, changes: Partial<Situation> = {}): Step {
    const depth = this.situation.depth + 1;
    this.project.build.budget.checkDepth(depth, what, this.situation.element, this.doubt);
    return this.inner({ ...changes, depth });
  }

  /** Reports that an outcome is a guess, if there is a cause for doubt. */
  guess(what: string, cause: Uncertainty | undefined, { file, line }: Place = this.situation.element): void {
    if (!cause || !this.isReal) return;
    this.project.build.budget.keep({ file, line });
    this.project.build.report.guesses.push({ what, file, line, cause });
  }

  /** Notes that a real build might fail here. */
  mightFail(cause: Uncertainty | undefined): void {
    if (this.situation.risk) this.situation.risk.cause ??= cause;
  }

  /** Reports an unset placeholder, unless a real build might not have it. */
  noteUnset(missing: Missing, placeOf: PlaceFinder, owner: string | undefined): void {
    if (!this.isReal || this.project.ledger.doubtOf(missing.property)) return;
    const error = new PropertyError("UNSET", "The property is unset.", {
      ...missing,
      ...detailsAt(placeOf(missing.offset)),
    });
    this.project.build.budget.keep(this.situation.element);
    this.project.build.report.unset.push({ error, owner });
  }
}

/** Whether an error is the build's own failure, as against the end of the whole evaluation. */
export const isFailure = (error: unknown): error is PropertyError =>
  error instanceof PropertyError && error.code !== "LIMIT" && error.code !== "ABORTED";

export function ignoreFailure(error: unknown): undefined {
  if (!isFailure(error)) throw error;
}
