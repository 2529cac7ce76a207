import { once, type PropertyEvaluator, type PropertyHelper } from "@propertyhelper/core";
import { ignoredAnchor } from "./anchors.js";
import { OPERATIONS } from "./operations.js";

/** Options of `stringOpsEvaluator`. */
export interface StringOpsOptions {
  /** Makes `:-`, `:=`, `:+` and `:?` take an empty value for an unset one, as a shell does and Ant does not. */
  emptyIsUnset?: boolean;
}

/** The options that a config may give. */
export const optionTypes = { emptyIsUnset: "boolean" } as const;

/** Shell-style operations on a property: `:-` `:=` `:+` `:?` `:from:length` `#` `##` `%` `%%` `/` `//`. */
export function stringOpsEvaluator({ emptyIsUnset = false }: StringOpsOptions = {}): PropertyEvaluator {
  // What stands before an operator may hold operators itself, and every operation that fails leaves the next
  // to try its own split. Remembering the dead ends of one name keeps that from taking exponential time.
  let asking: { name: string; deadEnds: Set<string> } | undefined;

  const filled = (value: unknown): unknown => (emptyIsUnset && value === "" ? undefined : value);

  function evaluate(name: string, helper: PropertyHelper): unknown {
    if (!/[:#%/]/.test(name)) return undefined;
    const outer = asking;
    const deadEnds = outer?.name === name ? outer.deadEnds : once(() => new Set<string>());
    if (deadEnds.has(name)) return undefined;
    const get = (subject: string): unknown => {
      asking = { name: subject, deadEnds };
      try {
        return helper.getProperty(subject);
      } finally {
        asking = outer;
      }
    };
    const tools = { helper, get, filled };
    for (let index = 0; index < OPERATIONS.length; index++) {
      const value = OPERATIONS[index]?.(name, tools);
      if (value !== undefined) return value;
    }
    deadEnds.add(name);
    return undefined;
  }

  const evaluator: PropertyEvaluator = {
    name: "stringops",
    pure: true,
    sync: true,
    evaluate,
    ignoresRest(head, helper) {
      const at = head.search(/:[-=?+]/);
      if (at < 0) return false;
      const isSet = filled(helper.getProperty(head.slice(0, at))) !== undefined;
      return head[at + 1] === "+" ? !isSet : isSet;
    },
  };
  return Object.assign(evaluator, { caveatOf: ignoredAnchor });
}

export default stringOpsEvaluator;
