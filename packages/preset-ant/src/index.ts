import type { Delegate } from "@propertyhelper/core";
import { refidEvaluator } from "@propertyhelper/evaluator-refid";
import { toStringEvaluator } from "@propertyhelper/evaluator-tostring";
import { defaultExpander } from "@propertyhelper/expander-default";

/** Ant's default delegates: `${ant.refid:id}`, `${toString:id}`, and the `${name}` syntax. */
export function antPreset(): Delegate[] {
  return [refidEvaluator(), toStringEvaluator(), defaultExpander()];
}

export default antPreset;
