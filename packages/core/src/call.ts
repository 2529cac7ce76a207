import { ambient, within } from "./ambient.js";
import { overLimit } from "./blame.js";
import type { Driver, StepKind } from "./driver.js";
import type { ExpandOptions, Scope } from "./options.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Store } from "./store.js";
import { SYNC_DRIVER } from "./sync-driver.js";
import type { ExpanderTable } from "./text/expander-table.js";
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

/** A call of one of a helper's methods. If a delegate makes it, it is part of the call that is running. */
export function beginCall(helper: PropertyHelper): Call {
  const { lent } = helper;
  const outer = lent ? lent.loan.caller : ambient.call;
  const real = lent?.helper ?? helper;
  return outer ? outer.nested(real, lent?.loan.lender) : new Call(real, SYNC_DRIVER);
}

/** All that belongs to one call of a helper's method. */
export class Call {
  declare readonly helper: PropertyHelper;
  declare readonly store: Store;
  declare driver: Driver;
  declare options: ExpandOptions;
  /** The call's own values, then those of the calls that it works for. */
  declare values: readonly object[] | undefined;
  declare scope: Scope | undefined;
  /** What is applied to each value that goes into the output. */
  declare escape: ((value: string) => string) | undefined;
  /** It was made through the `helper` argument of an evaluator. */
  declare isLent: boolean;
  /** The `helper` argument that its evaluators get, one after the other. */
  declare view: PropertyHelper | undefined;
  /** It is no part of another call, and no option has a say in what a stored value becomes. */
  declare isPlain: boolean;
  /** It only runs a task of the program, whose own calls give output as they would without it. */
  declare isTask: boolean;
  declare depth: number;
  declare enclosure: Enclosure | undefined;
  /** The characters that went into names and operands, which the output does not show. */
  declare spent: number;
  /** The length of the output, with that of the earlier calls in its series. It is counted at the end of the text. */
  declare produced: number;
  /** The error that has its place already, and that the placeholders around it must leave alone. */
  declare failure: unknown;

  constructor(helper: PropertyHelper, driver: Driver) {
    this.helper = helper;
    this.store = helper.store;
    this.driver = driver;
    this.options = NO_OPTIONS;
    this.values = undefined;
    this.scope = undefined;
    this.escape = helper.store.escape;
    this.isLent = false;
    this.view = undefined;
    this.isPlain = !this.escape;
    this.isTask = false;
    this.depth = 0;
    this.enclosure = undefined;
    this.spent = 0;
    this.produced = 0;
    this.failure = undefined;
  }

  /** A call that is made while this one runs. It sees what `lender` does, if their helper is the same. */
  nested(helper: PropertyHelper, lender: Call | undefined): Call {
    const call = new Call(helper, this.driver);
    call.depth = this.depth;
    call.isPlain = false;
    // What a delegate or a callback expands is a value, and is escaped where it goes into the output.
    if (call.store === this.store && !this.isTask) call.escape = undefined;
    if (lender?.store === call.store) {
      call.isLent = true;
      call.values = lender.values;
      call.scope = lender.scope;
    }
    return call;
  }

  /** A copy that goes on from here by itself. */
  fork(driver: Driver): Call {
    const copy = this.nested(this.helper, this);
    copy.driver = driver;
    copy.options = this.options;
    copy.escape = this.escape;
    copy.isLent = this.isLent;
    copy.isTask = this.isTask;
    copy.enclosure = this.enclosure;
    return copy;
  }

  /** Takes on the options of an expansion. */
  configure(options: ExpandOptions): this {
    checkExpandOptions(options);
    this.options = options;
    if (options.values) this.values = this.values ? [options.values, ...this.values] : [options.values];
    if (options.scope) this.scope = this.scope ? nest(options.scope, this.scope) : options.scope;
    this.escape = (options.escape ?? this.escape) || undefined;
    if (options.values || options.scope || options.escape || options.expander) this.isPlain = false;
    return this;
  }

  get expanderTable(): ExpanderTable {
    const { expanderTable } = this.store.registry;
    return this.options.expander ? expanderTable.with(this.options.expander) : expanderTable;
  }

  /** The key whose value is being filled, if any. */
  get owner(): string | undefined {
    for (let it = this.enclosure; it; it = it.outer) if (it.expanding) return it.expanding.name;
    return this.scope?.owner;
  }

  /** Has the driver take a step. */
  step<T>(kind: StepKind, key: readonly unknown[], action: (call: Call) => T): T {
    return this.driver.step(this, kind, key, action);
  }

  /** Calls the user's code for its result. */
  callBack<T>(callback: () => T): T {
    return this.step("callback", [], (call) => within(call, callback));
  }

  /** Tells a listener of something. */
  notify(listen: () => void): void {
    this.step("event", [], (call) => within(call, listen));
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
    owner: inner.owner ?? outer.owner,
    lookup: (request) => inner.lookup({ ...request, ask: (name) => outer.lookup({ ...request, name }) }),
    isExpanded: (name, value) => Boolean(inner.isExpanded?.(name, value) || outer.isExpanded?.(name, value)),
  };
}
