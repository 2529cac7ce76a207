import { PropertyError, type PropertyEvaluator } from "@propertyhelper/core";
import { antConditions, type Condition, type ConditionOptions } from "./conditions.js";
import { evaluateLogic } from "./logic.js";

export type { Condition, ConditionOptions } from "./conditions.js";
export { antConditions } from "./conditions.js";
export type { JavaPattern, PatternContext } from "./java-pattern.js";
export { javaPattern } from "./java-pattern.js";

/** Options of `conditionsEvaluator`. */
export interface ConditionsEvaluatorOptions extends ConditionOptions {
  /** Your own conditions by name. They may replace Ant's. */
  conditions?: Readonly<Record<string, Condition>>;
}

/** The options that a config may give. */
export const optionTypes = { conditions: "object", backtracking: "boolean" } as const;

/** Evaluates `${equals(arg1=a,arg2=b)}` and `${true & !false}` to booleans. Combine them with the nested expander. */
export function conditionsEvaluator(options: ConditionsEvaluatorOptions = {}): PropertyEvaluator {
  const conditions = new Map(Object.entries({ ...antConditions(options), ...options.conditions }));
  return {
    name: "conditions",
    pure: !options.conditions,
    sync: !options.conditions,
    evaluate(name, helper) {
      if (!name.endsWith(")")) return evaluateLogic(name);
      const negated = name.startsWith("!");
      const open = name.indexOf("(");
      const kind = name.slice(negated ? 1 : 0, open);
      const list = name.slice(open + 1, -1);
      const condition = conditions.get(kind);
      if (open < 0 || !condition || !list.slice(1, -1).includes("=")) return undefined;
      return negated !== Boolean(condition(parseAttributes(kind, list), helper));
    },
  };
}

/** As in Ant, a value ends at the next `,` or `=`. */
function parseAttributes(kind: string, list: string): Record<string, string> {
  const assignments = (list.endsWith(",") ? list.slice(0, -1) : list).split(",").map((assignment) => {
    const [attribute = "", value, ...rest] = assignment.split("=");
    if (value === undefined || (!value && !rest.some(Boolean))) {
      throw new PropertyError(
        "SYNTAX",
        `The condition ${kind}() takes attribute=value pairs (write a space for an empty value).`,
      );
    }
    return [attribute.trim().toLowerCase(), value.trim()];
  });
  return Object.fromEntries(assignments);
}

export default conditionsEvaluator;
