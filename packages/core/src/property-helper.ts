import { passes } from "./condition.js";
import type { Delegate, DelegateList, Origin } from "./delegate.js";
import { expand } from "./expand.js";
import { expandAsync } from "./expand-async.js";
import { lookup } from "./lookup.js";
import {
  type AsyncOptions,
  type ChildOptions,
  DEFAULT_LIMITS,
  type ExpandOptions,
  type HelperOptions,
  type Limits,
  type NamedValues,
  type UnsetPolicy,
} from "./options.js";
import { Parser } from "./parser.js";
import { guard } from "./property-error.js";
import { createRegistry, flatten } from "./registry.js";
import { settle } from "./settle.js";
import { isUser, type Store, set } from "./store.js";
import { compile, type Template } from "./template.js";

const entries = (values: NamedValues = {}): Iterable<[string, unknown]> =>
  values instanceof Map ? values : Object.entries(values);

/** Holds properties, references and delegates, and expands text with them. */
export class PropertyHelper {
  /** @internal */
  declare readonly store: Store;
  /** @internal The depth at which async calls start. */
  declare readonly depth: number;
  /** The limits in force, for delegates that must keep to them too. */
  declare readonly limits: Readonly<Limits>;
  /** What becomes of an unset reference. */
  declare readonly onUnset: UnsetPolicy;

  constructor({ delegates = [], properties, references, onUnset = "keep", limits }: HelperOptions = {}) {
    this.store = {
      slots: new Map(),
      references: new Map(entries(references)),
      registry: createRegistry(delegates),
    };
    this.depth = 0;
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.onUnset = onUnset;
    for (const [name, value] of entries(properties)) this.setNewProperty(name, value);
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

  /** Replaces every reference in `text` with its value. */
  expand(text: string, options?: ExpandOptions): string {
    return expand(this, text, options) as string;
  }

  /** As `expand`, but a text that is one reference gives the value itself, of whatever type. */
  expandValue(text: string, options?: ExpandOptions): unknown {
    return expand(this, text, options, true);
  }

  /** As `expand`, waiting for evaluators that answer with a promise. */
  expandAsync(text: string, options?: ExpandOptions & AsyncOptions): Promise<string> {
    return expandAsync(this, text, options) as Promise<string>;
  }

  /** As `expandValue`, waiting for evaluators that answer with a promise. */
  expandValueAsync(text: string, options?: ExpandOptions & AsyncOptions): Promise<unknown> {
    return expandAsync(this, text, options, true);
  }

  /**
   * Runs synchronous code whose lookups may be async, as in `settle(() => helper.getProperty(name))`.
   * The task is cut short by a pending lookup and run again once that has its answer.
   */
  settle<T>(task: () => T, options?: AsyncOptions): Promise<T> {
    return settle(task, this.depth, options?.signal);
  }

  /** Prepares `text` for repeated expansion. Errors in it come from the template's `expand`. */
  compile(text: string): Template {
    return compile(this, text, this.getProperty === PropertyHelper.prototype.getProperty);
  }

  /** Tells whether `text` holds a reference, without looking anything up. */
  containsProperties(text: string): boolean {
    const parser = new Parser(this);
    for (const pos = { index: 0 }; pos.index < text.length; pos.index++) {
      if (parser.skipNextProperty(text, pos)) return true;
    }
    return false;
  }

  /**
   * The value of a property, or `undefined` when it is unset. Every lookup comes through here, so a subclass
   * or an `Object.create` view can override it; `isReference` tells it that the name was met in text.
   */
  getProperty(name: string, isReference?: boolean): unknown;
  getProperty(name: string): unknown {
    return lookup(this, name);
  }

  /** The names in the helper's table and in its enumerators. */
  getPropertyNames(): string[] {
    const { slots, registry } = this.store;
    const listed = registry.enumerators.flatMap((it) => guard(it, () => [...it.getPropertyNames()]));
    return [...new Set([...slots.keys(), ...listed])];
  }

  /** Sets a property unless it has a value: the first set wins. */
  setNewProperty(name: string, value: unknown, origin?: Origin): void {
    set(this, "new", name, value, origin);
  }

  /** Sets a property over any earlier value but a user property's, and tells whether it did. */
  setProperty(name: string, value: unknown, origin?: Origin): boolean {
    return set(this, "overwrite", name, value, origin);
  }

  /** Sets a property as `-D` does: it beats every later set, in child helpers too. */
  setUserProperty(name: string, value: unknown, origin?: Origin): void {
    set(this, "user", name, value, origin);
  }

  /** Sets a user property that comes from a parent build, as an `antcall` parameter does. */
  setInheritedProperty(name: string, value: unknown, origin?: Origin): void {
    set(this, "inherited", name, value, origin);
  }

  /** Stores an object under an id, over any earlier one. */
  addReference(id: string, value: unknown): void {
    this.store.references.set(id, value);
  }

  /** The object stored under an id, or `undefined`. */
  getReference(id: string): unknown {
    return this.store.references.get(id);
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
    const { slots, references, registry } = this.store;
    const child = new PropertyHelper({
      onUnset: this.onUnset,
      limits: this.limits,
      delegates: this.delegates,
      references: inheritRefs ? references : {},
    });
    child.remove(registry.setters, registry.listeners);
    for (const [name, { kind, value }] of slots) {
      if (inheritAll || isUser(kind)) set(child, kind, name, value);
    }
    return child;
  }
}
