/** @import { PropertyEnumerator, PropertyEvaluator, PropertySetter } from "@propertyhelper/core" */

/**
 * Keeps the properties that start with `prefix` in a Map of the caller's, in place of the helper's table.
 * @returns {PropertyEvaluator & PropertySetter & PropertyEnumerator}
 */
export default function mapStore({ prefix = "shared.", values = new Map() } = {}) {
  /** @type {(name: string, value: unknown) => boolean} */
  function set(name, value) {
    if (name.startsWith(prefix)) values.set(name, value);
    return name.startsWith(prefix);
  }
  return {
    name: "map-store",
    prefix,
    evaluate: (name) => values.get(name),
    set,
    setNew: (name, value) => values.has(name) || set(name, value),
    getPropertyNames: () => values.keys(),
  };
}
