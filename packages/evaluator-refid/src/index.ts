import type { PropertyEvaluator } from "@propertyhelper/core";

/** Expands `${ant.refid:id}` to that reference itself. */
export function refidEvaluator(): PropertyEvaluator {
  const prefix = "ant.refid:";
  return {
    name: "refid",
    prefix,
    pure: true,
    sync: true,
    steady: true,
    evaluate: (name, helper) => helper.getReference(name.slice(prefix.length)),
  };
}

export default refidEvaluator;
