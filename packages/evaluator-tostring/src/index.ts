import type { PropertyEvaluator } from "@propertyhelper/core";

/** Expands `${toString:id}` to the text of that reference. */
export function toStringEvaluator(): PropertyEvaluator {
  const prefix = "toString:";
  return {
    name: "toString",
    prefix,
    sync: true,
    steady: true,
    evaluate: (name, helper) => helper.getReference(name.slice(prefix.length))?.toString(),
  };
}

export default toStringEvaluator;
