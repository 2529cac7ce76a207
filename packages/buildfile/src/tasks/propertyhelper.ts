import type { Delegate } from "@propertyhelper/core";
import { conditionsEvaluator } from "@propertyhelper/evaluator-conditions";
import { encodeUrlEvaluator } from "@propertyhelper/evaluator-encodeurl";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { typesEvaluator } from "@propertyhelper/evaluator-types";
import { nestedExpander } from "@propertyhelper/expander-nested";
import type { Configured } from "../configured.js";
import { uncertainty } from "../place.js";
import { referenced } from "../types/collection.js";
import { pathOf, splitPath } from "../types/path.js";

export const PROPS_NAMESPACE = "antlib:org.apache.ant.props";

/** The props Antlib's elements. */
const DELEGATES = new Map<string, (node: Configured) => Delegate>(
  Object.entries({
    nested: () => nestedExpander(),
    stringops: () => stringOpsEvaluator(),
    conditions: ({ project }) =>
      conditionsEvaluator({ conditions: Object.fromEntries(project.build.conditions) }),
    encodeurl: (node) => encodeUrlEvaluator({ delimiter: node.get("delimiter") }),
    types: ({ project }) =>
      typesEvaluator({
        types: {
          path: (text: string) => pathOf(() => splitPath(text, project)),
          string: String,
          url: String,
        },
      }),
  }),
);

export const delegateOf = (node: Configured): Delegate | undefined => DELEGATES.get(node.name)?.(node);

export function propertyhelper(node: Configured): void {
  const { helper, build, ledger } = node.project;
  for (const child of node.children) {
    const delegate = (child.name === "delegate" ? referenced(child) : delegateOf(child)) as
      | Delegate
      | undefined;
    const cause = delegate?.name ? build.doubt : uncertainty(child, "is a delegate written in Java");
    if (cause) ledger.markAll({ prefix: "", cause });
    if (delegate?.name && !build.phantom) helper.add(delegate, ledger);
  }
}
