import type {
  Delegate,
  DelegateList,
  PropertyEnumerator,
  PropertyEvaluator,
  PropertyListener,
  PropertySetter,
} from "./delegate.js";
import type { Expander } from "./expander.js";
import { PropertyError } from "./property-error.js";
import { ExpanderTable } from "./text/expander-table.js";

/**
 * The delegates by role, each list in the order of asking.
 * A change makes a new registry, so whatever is cached against one is checked by identity.
 */
export interface Registry {
  /** In the order of registration. */
  delegates: readonly Delegate[];
  expanderTable: ExpanderTable;
  evaluators: PropertyEvaluator[];
  /** Some evaluator is asked only for the names with its prefix. */
  hasPrefixes: boolean;
  setters: PropertySetter[];
  enumerators: PropertyEnumerator[];
  lookupListeners: PropertyListener[];
  setListeners: PropertyListener[];
}

const EXPANDER_METHODS = ["parsePropertyName", "readPlaceholder"];
const METHODS = [...EXPANDER_METHODS, "evaluate", "set", "setNew", "getPropertyNames", "onSet", "onLookup"];

const has = (delegate: unknown, ...methods: string[]): boolean =>
  methods.some((method) => typeof Object(delegate)[method] === "function");

/** Flattens a list, refusing what is not a delegate. */
export function flatten(list: DelegateList): Delegate[] {
  if (Array.isArray(list)) return list.flatMap(flatten);
  const { name } = Object(list);
  if (typeof list === "function" && !has(list, ...METHODS)) {
    const reason = `The delegate "${name}" needs to be an object, not its factory: write ${name}() to call it.`;
    throw new PropertyError("USAGE", reason);
  }
  if (!name) throw new PropertyError("DELEGATE", "A delegate needs a name.");
  if (!has(list, ...METHODS)) {
    throw new PropertyError(
      "DELEGATE",
      `The delegate "${name}" needs one of the methods ${METHODS.join(", ")}.`,
    );
  }
  if (has(list, "set") !== has(list, "setNew")) {
    throw new PropertyError("DELEGATE", `The delegate "${name}" needs both set and setNew.`);
  }
  return [list as Delegate];
}

/** Sorts delegates into roles. One that is listed twice takes its later place. */
export function createRegistry(list: DelegateList): Registry {
  const lastFirst = [...new Set(flatten(list).reverse())];
  const role = <T>(...methods: string[]): T[] => lastFirst.filter((it) => has(it, ...methods)) as T[];
  const evaluators = role<PropertyEvaluator>("evaluate");
  return {
    delegates: lastFirst.toReversed(),
    expanderTable: new ExpanderTable(role<Expander>(...EXPANDER_METHODS)),
    // A store must not take the expression `vault:db | upper` for one of its names.
    evaluators: evaluators.sort((a, b) => Number(!a.namesIn) - Number(!b.namesIn)),
    hasPrefixes: evaluators.some(({ prefix }) => prefix),
    setters: role("set"),
    enumerators: role("getPropertyNames"),
    lookupListeners: role("onLookup"),
    setListeners: role("onSet"),
  };
}
