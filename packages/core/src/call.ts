import { ambient, within } from "./ambient.js";
import type { Journal } from "./async/journal.js";
import { overLimit } from "./blame.js";
import type { ExpandOptions, Scope } from "./options.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Store } from "./store.js";
import type { Syntax } from "./text/syntax.js";
import { checkExpandOptions } from "./usage.js";

/** A placeholder whose inside is being expanded. Each knows the one around it. */
export interface Enclosure {
  outer: Enclosure | undefined;
  /** In a name, the part of it that is built so far. */
  head?: string;
  /** In a value that is expanded in turn, whose value it is and where its placeholder stands. */
  expanding?: { name: string; offset: number };
}

const NO_OPTIONS: ExpandOptions = {};

/** All that belongs to one call of a helper's method. What a delegate asks in turn is a call of its own. */
export class Call {
  readonly helper: PropertyHelper;
  readonly store: Store;
  options = NO_OPTIONS;
  /** The call's own values, then those of the calls that it works for. */
  values: readonly object[] | undefined;
  scope: Scope | undefined;
  /** It was made through the `helper` argument of an evaluator. */
  isLent = false;
  /** No option and no subclass has a say in what a stored value becomes. */
  isPlain: boolean;
  depth: number;
  enclosure: Enclosure | undefined;
  /** The characters that went into names and operands, which the output does not show. */
  spent = 0;
  /** The error that has its place already, and that the placeholders around it must leave alone. */
  failure: unknown;
  /** In an async call, the record of what the running code has done. */
  journal: Journal | undefined;
  /** What its evaluators get for a helper. */
  view: PropertyHelper | undefined;

  /** A call that is made while `outer` runs, and that sees what `lender` does if their helper is the same. */
  constructor(
    helper: PropertyHelper,
    outer = ambient.call,
    lender: Call | null | undefined = ambient.lender,
  ) {
    this.helper = helper;
    this.store = helper.store;
    this.depth = outer ? outer.depth : 0;
    this.journal = outer?.journal;
    if (lender?.store === this.store) {
      this.isLent = true;
      this.values = lender.values;
      this.scope = lender.scope;
    }
    this.isPlain = !this.values && !this.scope && !helper.overridesLookup;
  }

  /** Takes on the options of an expansion. */
  configure(options: ExpandOptions | undefined): this {
    if (!options) return this;
    checkExpandOptions(options);
    this.options = options;
    if (options.values) this.values = [options.values, ...(this.values ?? [])];
    if (options.scope) this.scope = this.scope ? nest(options.scope, this.scope) : options.scope;
    if (options.values || options.scope || options.escape || options.expander) this.isPlain = false;
    return this;
  }

  /** A copy that goes on from here by itself. */
  fork(journal: Journal | undefined): Call {
    const copy = new Call(this.helper, this, this);
    copy.options = this.options;
    copy.enclosure = this.enclosure;
    copy.isPlain = this.isPlain;
    copy.isLent = this.isLent;
    copy.journal = journal;
    return copy;
  }

  get syntax(): Syntax {
    const { syntax } = this.store.registry;
    return this.options.expander ? syntax.with(this.options.expander) : syntax;
  }

  /** It runs ahead of its turn, only to start lookups early, and must leave no trace. */
  get isAhead(): boolean {
    return this.journal?.line.isAhead === true;
  }

  /** An async lookup has cut the running code short, and what it throws or gives means nothing. */
  get isWaiting(): boolean {
    return this.journal?.wait !== undefined;
  }

  /** Takes a step that is not repeated when an async call runs its code again. `kind` and `subject` identify it. */
  once<T>(kind: string, subject: unknown, action: (call: Call) => T): T {
    return this.journal ? (this.journal.take(this, { kind, subject, action }) as T) : action(this);
  }

  /** Calls the user's code: once, and in its turn. */
  callBack<T>(callback: () => T): T {
    if (this.isAhead) this.journal?.suspend();
    return this.once("callback", undefined, () => within(this, callback));
  }

  /** Runs `action` one level deeper. */
  deeper<T>(enclosure: Enclosure | undefined, action: (call: Call) => T): T {
    const outer = this.enclosure;
    try {
      this.enter(enclosure);
      return action(this);
    } finally {
      this.leave(outer);
    }
  }

  /** The halves of `deeper`, for where a closure would cost too much. Call `leave` even if `enter` throws. */
  enter(enclosure: Enclosure | undefined): void {
    this.enclosure = enclosure;
    if (++this.depth > this.helper.limits.depth) throw overLimit("depth", this.helper.limits);
  }

  leave(outer: Enclosure | undefined): void {
    this.enclosure = outer;
    this.depth--;
  }

  /** The place to report for an offset. Inside a value, it is that of the placeholder which led there. */
  offsetOf(offset: number): number {
    let outermost = offset;
    for (let it = this.enclosure; it; it = it.outer) outermost = it.expanding?.offset ?? outermost;
    return outermost;
  }

  /** Counts text that is built on the way against the limit. */
  spend(text: string, overhead = 0): string {
    this.spent += text.length + overhead;
    if (this.spent > this.helper.limits.characters) throw overLimit("characters", this.helper.limits);
    return text;
  }
}

/** To the inner scope, the outer one is part of the helper. */
function nest(inner: Scope, outer: Scope): Scope {
  return {
    lookup: (request) => inner.lookup({ ...request, ask: (name) => outer.lookup({ ...request, name }) }),
    isExpanded: (name, value) => Boolean(inner.isExpanded?.(name, value) || outer.isExpanded?.(name, value)),
  };
}
