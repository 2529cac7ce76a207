import { checkHasText, type PropertyEvaluator } from "@propertyhelper/core";

/** Expands `${toString:id}` to the text of that reference. */
export function toStringEvaluator(): PropertyEvaluator {
  const prefix = "toString:";
  return {
    name: "toString",
    prefix,
    sync: true,
    steady: true,
    evaluate(name, helper) {
      const reference = helper.getReference(name.slice(prefix.length));
      checkHasText(reference, name);
      return reference?.toString();
    },
  };
}

export default toStringEvaluator;
