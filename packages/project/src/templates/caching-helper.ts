import { type Delegate, PropertyHelper } from "@propertyhelper/core";
import { readersOf } from "@propertyhelper/secrets";

/**
 * A helper that asks `helper` once for each name, if that gives the same results. A large template repeats a few
 * names a million times, and a stored value is several times quicker than the evaluators and listeners.
 * `logs` are listeners that need hear of each name only once.
 */
export function cachingHelper(helper: PropertyHelper, logs: readonly Delegate[]): PropertyHelper {
  if (!helper.delegates.every((it) => logs.includes(it) || allowsCaching(it))) return helper;
  const cache = new PropertyHelper({ delegates: readersOf(helper.delegates), limits: helper.limits });
  return cache.add({
    name: "cache",
    overridable: true,
    sync: true,
    evaluate(name) {
      const value = helper.getProperty(name);
      cache.setProperty(name, value);
      return value;
    },
  });
}

function allowsCaching(delegate: Delegate): boolean {
  // An expander goes into the cache too, where a second role would be played twice.
  if ("parsePropertyName" in delegate || "readPlaceholder" in delegate)
    return (
      !delegate.expandsValues && !["evaluate", "set", "onSet", "onLookup"].some((role) => role in delegate)
    );
  if ("onLookup" in delegate) return false;
  return !("evaluate" in delegate) || (delegate.steady === true && !delegate.ignoresRest);
}
