import type { PropertyEnumerator, PropertyEvaluator, PropertySetter } from "@propertyhelper/core";
import type { Ledger } from "../certainty/ledger.js";

/**
 * Shows a child build the ordinary properties of its parent, which stands still while the child runs.
 * Copies would cost the number of properties times the number of calls. It is asked last, as a table is.
 */
export function inheritance(ledger: Ledger): PropertyEvaluator & PropertySetter & PropertyEnumerator {
  return {
    name: "inheritance",
    pure: true,
    sync: true,
    evaluate: (name) => ledger.inheritedSetting(name)?.value,
    setNew: (name) => ledger.inheritedSetting(name) !== undefined,
    set: () => false,
    getPropertyNames: () => [...ledger.names()].filter((name) => ledger.inheritedSetting(name)),
  };
}
