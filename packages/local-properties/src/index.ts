import { AsyncLocalStorage } from "node:async_hooks";
import {
  once,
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
  /** Work that it left running must not see it once it has ended. */
  isOpen: boolean;
}

/** One async flow's place in the tree of scopes. It may not leave `base`. */
interface Flow {
  scope: Scope | undefined;
  base: Scope | undefined;
}

/** The flow that stands in for each delegate's main flow. They share one storage, as each would slow every promise. */
const storage = new AsyncLocalStorage<ReadonlyMap<Flow, Flow>>();

/** Scoped properties, as Ant's `<local>`. */
export function localProperties(): LocalProperties {
  const mainFlow: Flow = { scope: undefined, base: undefined };
  const flow = (): Flow => storage.getStore()?.get(mainFlow) ?? mainFlow;

  /** An async call may cut code short and run it again, and that code must then find its scope as it left it. */
  function openScope(): Scope {
    const scope = once((): Scope => ({ values: new Map(), outer: flow().scope, isOpen: true }));
    scope.isOpen = true;
    return scope;
  }

  function holder(name: string): Map<string, unknown> | undefined {
    let { scope } = flow();
    while (scope && !(scope.isOpen && scope.values.has(name))) scope = scope.outer;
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
        for (const name of scope.isOpen ? scope.values.keys() : []) names.add(name);
      }
      return [...names];
    },
    enterScope() {
      flow().scope = openScope();
    },
    exitScope() {
      const current = flow();
      if (!current.scope || current.scope === current.base) {
        throw new PropertyError("USAGE", "exitScope() has no enterScope() to match.", { delegate: "local" });
      }
      const { scope } = current;
      current.scope = scope.outer;
      close(scope);
    },
    addLocal(name) {
      once(() => flow().scope?.values.set(name, UNSET), name);
    },
    withScope<T>(fn: () => T): T {
      const scope = openScope();
      let result: T | undefined;
      try {
        result = storage.run(new Map(storage.getStore()).set(mainFlow, { scope, base: scope }), fn);
        return isPromise(result) ? (Promise.resolve(result).finally(() => close(scope)) as T) : result;
      } finally {
        if (!isPromise(result)) close(scope);
      }
    },
  };
}

function close(scope: Scope): void {
  // In code that is being cut short, `once` throws. The scope then stays open for the lookup that the code waits for.
  once(() => {});
  scope.isOpen = false;
}

const isPromise = (value: unknown): boolean => typeof Object(value).then === "function";

export default localProperties;
