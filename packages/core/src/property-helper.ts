import { settle } from "./async/settle.js";
import { atOnce, guard } from "./blame.js";
import { beginCall, type Call } from "./call.js";
import { passes } from "./condition.js";
import type { Delegate, DelegateList, Origin } from "./delegate.js";
import type { Loan } from "./loan.js";
import type {
  AsyncOptions,
  ChildOptions,
  ExpandOptions,
  HelperOptions,
  Limits,
  NamedValues,
  UnsetPolicy,
} from "./options.js";
import { createRegistry, flatten } from "./registry.js";
import { assign, isUser, type Store, writeSlot } from "./store.js";
import { expand } from "./text/expansion.js";
import { type Placeholder, placeholdersIn } from "./text/placeholders.js";
import { compile, type Template } from "./text/template.js";
import { checkFunction, checkObject, checkPolicy, checkString, withDefaultLimits } from "./usage.js";

/** Holds properties, references and delegates, and expands text with them. */
export class PropertyHelper {
  /** @internal */
  declare readonly store: Store;
  /** @internal Set in an evaluator's `helper` argument, which is a view of the real one. */
  declare lent?: { loan: Loan; helper: PropertyHelper };
  /** The limits in force, for delegates that must keep to them too. */
  declare readonly limits: Readonly<Limits>;
  /** What becomes of an unset placeholder. */
  declare readonly onUnset: UnsetPolicy;

  constructor({
    delegates = [],
    properties,
    references,
    onUnset,
    escape: escaper,
    limits,
  }: HelperOptions = {}) {
    checkPolicy(onUnset);
    if (escaper) checkFunction("The option escape", escaper);
    this.store = {
      slots: new Map(),
      references: new Map(entriesOf("references", references)),
      registry: createRegistry(delegates),
      paths: new Map(),
      onUnset: onUnset ?? undefined,
      escape: escaper || undefined,
    };
    this.limits = withDefaultLimits(limits);
    this.onUnset = onUnset ?? "keep";
    beginCall(this).driver.noteNew(this.store);
    for (const [name, value] of entriesOf("properties", properties)) this.setNewProperty(name, value);
  }

  /** The delegates in the order of registration. The last is asked first. */
  get delegates(): readonly Delegate[] {
    return this.store.registry.delegates;
  }

  /** Registers delegates in front of the others. One that is registered already moves to the front. */
  add(...delegates: DelegateList[]): this {
    this.store.registry = createRegistry([this.delegates, delegates]);
    return this;
  }

  /** Unregisters delegates. */
  remove(...delegates: DelegateList[]): this {
    this.store.registry = createRegistry(this.delegates.filter((it) => !flatten(delegates).includes(it)));
    return this;
  }

  /** Replaces every placeholder in `text` with its value. */
  expand(text: string, options?: ExpandOptions): string {
    return expand(beginCall(this), text, options, false) as string;
  }

  /** As `expand`, but a text that is one placeholder gives the value itself, of whatever type. */
  expandValue(text: string, options?: ExpandOptions): unknown {
    return expand(beginCall(this), text, options, true);
  }

  /** As `expand`, waiting for evaluators that answer with a promise. */
  expandAsync(text: string, options?: ExpandOptions & AsyncOptions): Promise<string> {
    return expandLater(this, text, options, false) as Promise<string>;
  }

  /** As `expandValue`, waiting for evaluators that answer with a promise. */
  expandValueAsync(text: string, options?: ExpandOptions & AsyncOptions): Promise<unknown> {
    return expandLater(this, text, options, true);
  }

  /**
   * Runs synchronous code whose lookups may be async, as in `settle(() => helper.getProperty(name))`.
   * The task is cut short by a pending lookup and run again once that has its answer.
   * What it has done through helpers by then is not done again.
   */
  settle<T>(task: () => T, options?: AsyncOptions): Promise<T> {
    const call = beginCall(this);
    call.isTask = call.escape !== undefined;
    return settle(call, [], options, () => {
      checkFunction("The task", task);
      return task();
    });
  }

  /** Prepares `text` for repeated expansion. Errors in it come from the template's methods. `Values` types their values. */
  compile<Values extends object = object>(text: string): Template<Values> {
    return compile(this, text);
  }

  /** Lists the placeholders in `text`, without looking anything up. */
  placeholders(text: string): Placeholder[] {
    return [...placeholdersIn(beginCall(this), text)];
  }

  /** Tells whether `text` holds a placeholder, without looking anything up. */
  containsProperties(text: string): boolean {
    return !placeholdersIn(beginCall(this), text).next().done;
  }

  /**
   * The value of a property, or `undefined` when it is unset.
   * With `isPlaceholder`, an evaluator's lookup counts as a placeholder, so that one for the key being filled is a cycle.
   */
  getProperty(name: string, isPlaceholder?: boolean): unknown;
  getProperty(name: string): unknown {
    checkString("A property's name", name);
    const call = beginCall(this);
    return call.driver.search(call, name);
  }

  /** The names in the helper's table and in its enumerators. */
  getPropertyNames(): string[] {
    return beginCall(this)
      .step("read", ["names"], ({ store: { slots, registry } }) => {
        const listed = registry.enumerators.flatMap((it) =>
          guard(it, () => [...atOnce("getPropertyNames", it.getPropertyNames())]),
        );
        return [...new Set([...slots.keys(), ...listed])];
      })
      .slice();
  }

  /** Sets a property unless it has a value: the first set wins. */
  setNewProperty(name: string, value: unknown, origin?: Origin): void {
    assign(this, { kind: "new", name, value, origin });
  }

  /** Sets a property over any earlier value but a user property's, and tells whether it did. */
  setProperty(name: string, value: unknown, origin?: Origin): boolean {
    return assign(this, { kind: "overwrite", name, value, origin });
  }

  /** Sets a property as `-D` does: it beats every later set, in child helpers too. */
  setUserProperty(name: string, value: unknown, origin?: Origin): void {
    assign(this, { kind: "user", name, value, origin });
  }

  /** Sets a user property that comes from a parent build, as an `antcall` parameter does. */
  setInheritedProperty(name: string, value: unknown, origin?: Origin): void {
    assign(this, { kind: "inherited", name, value, origin });
  }

  /** Stores an object under an id, over any earlier one. */
  addReference(id: string, value: unknown): void {
    beginCall(this).step(
      "set",
      ["reference", id, value],
      ({ store }) => void store.references.set(id, value),
    );
  }

  /** The object stored under an id, or `undefined`. */
  getReference(id: string): unknown {
    return beginCall(this).step("read", ["reference", id], ({ store }) => store.references.get(id));
  }

  /** Whether an `if` attribute with this already expanded value lets its target run. */
  testIfCondition(value: unknown): boolean {
    return passes(value, true, this);
  }

  /** Whether an `unless` attribute with this already expanded value lets its target run. */
  testUnlessCondition(value: unknown): boolean {
    return passes(value, false, this);
  }

  /** The helper of an `antcall`. Setters stay behind with their values, so nothing it sets reaches the parent. */
  createChild({ inheritAll = true, inheritRefs }: ChildOptions = {}): PropertyHelper {
    const child = beginCall(this).step("state", ["child", inheritAll, inheritRefs], (call) =>
      copyForChild(call, inheritAll, inheritRefs),
    );
    return this.lent?.loan.viewOf(child) ?? child;
  }
}

function expandLater(
  helper: PropertyHelper,
  text: string,
  options: (ExpandOptions & AsyncOptions) | undefined,
  typed: boolean,
): Promise<unknown> {
  return settle(beginCall(helper), [text], options, (call) => expand(call, text, options, typed));
}

function entriesOf(option: string, values: NamedValues | undefined): Iterable<[string, unknown]> {
  checkObject(`The option ${option}`, values);
  return values instanceof Map ? values : Object.entries(values ?? {});
}

function copyForChild(call: Call, inheritAll: boolean, inheritRefs = false): PropertyHelper {
  const parent = call.helper;
  const { slots, references, registry, onUnset } = parent.store;
  // A listener would mix the child's history with the parent's, but one with another job is needed for that.
  const listeners = registry.setListeners.filter(
    (it) => !("evaluate" in it || "parsePropertyName" in it || "readPlaceholder" in it),
  );
  const child = new PropertyHelper({
    onUnset,
    escape: call.escape,
    limits: parent.limits,
    delegates: parent.delegates,
    references: inheritRefs ? references : {},
  }).remove(registry.setters, listeners);
  for (const [name, { kind, value, isExpanded }] of slots) {
    if (inheritAll || isUser(kind)) writeSlot(child.store, name, value, kind, isExpanded);
  }
  return child;
}
