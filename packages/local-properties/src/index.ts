import { AsyncLocalStorage } from "node:async_hooks";
import {
  type PropertyEnumerator,
  PropertyError,
  type PropertyEvaluator,
  type PropertySetter,
  UNSET,
} from "@propertyhelper/core";

/** The delegate that holds local properties, and the controls of its scopes. */
export interface LocalProperties extends PropertyEvaluator, PropertySetter, PropertyEnumerator {
  /** Opens a scope in the current flow. Concurrent code needs `withScope`. */
  enterScope(): void;
  /** Ends the scope that the last `enterScope` opened. */
  exitScope(): void;
  /** Declares `name` in the innermost scope, unset and hiding any outer value. Outside a scope it does nothing. */
  addLocal(name: string): void;
  /** Runs `fn` in a scope that follows its async flow, and that ends when it returns, throws or settles. */
  withScope<T>(fn: () => T): T;
}

interface Scope {
  values: Map<string, unknown>;
  outer: Scope | undefined;
}

/** One async flow's place in the tree of scopes. It may not leave `base`. */
interface Flow {
  scope: Scope | undefined;
  base: Scope | undefined;
}

/** Scoped properties, as Ant's `<local>`. */
export function localProperties(): LocalProperties {
  const storage = new AsyncLocalStorage<Flow>();
  const mainFlow: Flow = { scope: undefined, base: undefined };
  const flow = (): Flow => storage.getStore() ?? mainFlow;
  const newScope = (): Scope => ({ values: new Map(), outer: flow().scope });

  function holder(name: string): Map<string, unknown> | undefined {
    let { scope } = flow();
    while (scope && !scope.values.has(name)) scope = scope.outer;
    return scope?.values;
  }

  return {
    name: "local",
    pure: true,
    sync: true,
    evaluate: (name) => holder(name)?.get(name),
    set: (name, value) => holder(name)?.set(name, value) !== undefined,
    setNew(name, value) {
      const values = holder(name);
      if (values?.get(name) === UNSET) values.set(name, value);
      return values !== undefined;
    },
    getPropertyNames() {
      const names = new Set<string>();
      for (let { scope } = flow(); scope; scope = scope.outer) {
        for (const name of scope.values.keys()) names.add(name);
      }
      return [...names];
    },
    enterScope() {
      flow().scope = newScope();
    },
    exitScope() {
      const current = flow();
      if (!current.scope || current.scope === current.base) {
        throw new PropertyError("USAGE", "exitScope() has no enterScope() to match", { delegate: "local" });
      }
      current.scope.values.clear();
      current.scope = current.scope.outer;
    },
    addLocal(name) {
      flow().scope?.values.set(name, UNSET);
    },
    withScope<T>(fn: () => T): T {
      const scope = newScope();
      const end = (): void => scope.values.clear();
      let result: T | undefined;
      try {
        result = storage.run({ scope, base: scope }, fn);
        return isPromise(result) ? (Promise.resolve(result).finally(end) as T) : result;
      } finally {
        if (!isPromise(result)) end();
      }
    },
  };
}

const isPromise = (value: unknown): boolean => typeof Object(value).then === "function";

export default localProperties;
