import {
  type EvaluatorTraits,
  once,
  type PropertyEvaluator,
  type PropertyHelper,
} from "@propertyhelper/core";
import { ignoredAnchor } from "./anchors.js";
import { DEFAULT, OPERATIONS } from "./operations.js";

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
    const operations = isOfStore(name, helper) ? [DEFAULT] : OPERATIONS;
    for (let index = 0; index < operations.length; index++) {
      const value = operations[index]?.(name, tools);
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
      const at = head.search(isOfStore(head, helper) ? /:-/ : /:[-=?+]/);
      if (at < 0) return false;
      const isSet = filled(helper.getProperty(head.slice(0, at))) !== undefined;
      return head[at + 1] === "+" ? !isSet : isSet;
    },
  };
  return Object.assign(evaluator, { caveatOf: ignoredAnchor });
}

/** Whether a name is a secret store's, by itself or behind another prefix, as in `toString:kv:db#user`. */
const isOfStore = (name: string, { delegates }: PropertyHelper): boolean =>
  delegates.some(
    ({ secret, prefix }: EvaluatorTraits) =>
      secret && prefix && (name.startsWith(prefix) || name.includes(`:${prefix}`)),
  );

export default stringOpsEvaluator;
