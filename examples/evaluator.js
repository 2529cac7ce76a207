/**
 * Expands `${upper:name}` to that property in upper case.
 * @returns {import("@propertyhelper/core").PropertyEvaluator}
 */
export default function upperEvaluator() {
  const prefix = "upper:";
  return {
    name: "upper",
    prefix,
    evaluate: (name, helper) => helper.getProperty(name.slice(prefix.length))?.toString().toUpperCase(),
  };
}
