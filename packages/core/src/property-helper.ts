import { ambient } from "./ambient.js";
import { settle } from "./async/settle.js";
import { guard } from "./blame.js";
import { Call } from "./call.js";
import { passes } from "./condition.js";
import type { Delegate, DelegateList, Origin } from "./delegate.js";
import { consult } from "./lookup.js";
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
import { addReference, assign, isUser, type Store, writeSlot } from "./store.js";
import { expandLater, expandNow } from "./text/expand.js";
import { type Placeholder, placeholdersIn } from "./text/placeholders.js";
import { compile, type Template } from "./text/template.js";
import { checkFunction, checkObject, checkPolicy, checkString, withDefaultLimits } from "./usage.js";

/** Holds properties, references and delegates, and expands text with them. */
export class PropertyHelper {
  /** @internal */
  declare readonly store: Store;
  /** The limits in force, for delegates that must keep to them too. */
  declare readonly limits: Readonly<Limits>;
  /** What becomes of an unset placeholder. */
  declare readonly onUnset: UnsetPolicy;

  constructor({ delegates = [], properties, references, onUnset, limits }: HelperOptions = {}) {
    checkPolicy(onUnset);
    this.store = {
      slots: new Map(),
      references: new Map(entriesOf("references", references)),
      registry: createRegistry(delegates),
      hasPolicy: onUnset != null,
    };
    this.limits = withDefaultLimits(limits);
    this.onUnset = onUnset ?? "keep";
    ambient.call?.journal?.line.run.ownStores.add(this.store);
    for (const [name, value] of entriesOf("properties", properties)) this.setNewProperty(name, value);
  }

  /** @internal Whether a subclass or an `Object.create` view has a `getProperty` of its own. */
  get overridesLookup(): boolean {
    return this.getProperty !== ownGetProperty;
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
    return expandNow(this, text, options, false) as string;
  }

  /** As `expand`, but a text that is one placeholder gives the value itself, of whatever type. */
  expandValue(text: string, options?: ExpandOptions): unknown {
    return expandNow(this, text, options, true);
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
    const run = (): T => {
      checkFunction("The task", task);
      return task();
    };
    return settle(new Call(this), "task", run, options);
  }

  /** Prepares `text` for repeated expansion. Errors in it come from the template's `expand`. */
  compile(text: string): Template {
    return compile(this, text);
  }

  /** Lists the placeholders in `text`, without looking anything up. */
  placeholders(text: string): Placeholder[] {
    return [...placeholdersIn(new Call(this), text)];
  }

  /** Tells whether `text` holds a placeholder, without looking anything up. */
  containsProperties(text: string): boolean {
    return !placeholdersIn(new Call(this), text).next().done;
  }

  /**
   * The value of a property, or `undefined` when it is unset. Every lookup comes through here, so a subclass
   * or an `Object.create` view can override it; `isReference` tells it that the name was met in text.
   */
  getProperty(name: string, isReference?: boolean): unknown;
  getProperty(name: string): unknown {
    checkString("A property's name", name);
    return consult(new Call(this), name);
  }

  /** The names in the helper's table and in its enumerators. */
  getPropertyNames(): string[] {
    return new Call(this)
      .once("names", undefined, ({ store: { slots, registry } }) => {
        const listed = registry.enumerators.flatMap((it) => guard(it, () => [...it.getPropertyNames()]));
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
    addReference(this, id, value);
  }

  /** The object stored under an id, or `undefined`. */
  getReference(id: string): unknown {
    return new Call(this).once("reference", id, ({ store }) => store.references.get(id));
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
    return new Call(this).once("child", undefined, ({ helper }) =>
      copyForChild(helper, inheritAll, inheritRefs),
    );
  }
}

const ownGetProperty = PropertyHelper.prototype.getProperty;

function entriesOf(option: string, values: NamedValues | undefined): Iterable<[string, unknown]> {
  checkObject(`The option ${option}`, values);
  return values instanceof Map ? values : Object.entries(values ?? {});
}

function copyForChild(parent: PropertyHelper, inheritAll: boolean, inheritRefs = false): PropertyHelper {
  const { slots, references, registry, hasPolicy } = parent.store;
  // A listener would mix the child's history with the parent's, but one with another job is needed for that.
  const listeners = registry.setListeners.filter(
    (it) => !("evaluate" in it || "parsePropertyName" in it || "readPlaceholder" in it),
  );
  const child = new PropertyHelper({
    onUnset: parent.onUnset,
    limits: parent.limits,
    delegates: parent.delegates,
    references: inheritRefs ? references : {},
  }).remove(registry.setters, listeners);
  child.store.hasPolicy = hasPolicy;
  for (const [name, { kind, value, isExpanded }] of slots) {
    if (inheritAll || isUser(kind)) writeSlot(child.store, name, value, kind, isExpanded);
  }
  return child;
}
