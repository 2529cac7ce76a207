import type { Delegate } from "@propertyhelper/core";
import { conditionsEvaluator } from "@propertyhelper/evaluator-conditions";
import { encodeUrlEvaluator } from "@propertyhelper/evaluator-encodeurl";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { defaultExpander } from "@propertyhelper/expander-default";
import { type DelimitedOptions, delimitedExpander } from "@propertyhelper/expander-delimited";
import { nestedExpander } from "@propertyhelper/expander-nested";

/** The delegates on offer, by the last part of their package's name. */
export const CATALOG = {
  "expander-default": { sample: "${a}", create: () => defaultExpander() },
  "expander-nested": { sample: "${a.${b}}", create: () => nestedExpander() },
  "expander-delimited": { sample: "your own", create: (delimiters) => delimitedExpander(delimiters) },
  "evaluator-stringops": { sample: "${a:-b}", create: () => stringOpsEvaluator() },
  "evaluator-conditions": { sample: "${!true}", create: () => conditionsEvaluator() },
  "evaluator-encodeurl": { sample: "${encodeURL:…}", create: () => encodeUrlEvaluator() },
} satisfies Record<string, { sample: string; create(delimiters: DelimitedOptions): Delegate }>;

export type DelegateId = keyof typeof CATALOG;
