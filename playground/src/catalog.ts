import type { DelegateList } from "@propertyhelper/core";
import { conditionsEvaluator } from "@propertyhelper/evaluator-conditions";
import { encodeUrlEvaluator } from "@propertyhelper/evaluator-encodeurl";
import { filtersEvaluator } from "@propertyhelper/evaluator-filters";
import { stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
import { defaultExpander } from "@propertyhelper/expander-default";
import { delimitedExpander } from "@propertyhelper/expander-delimited";
import { nestedExpander } from "@propertyhelper/expander-nested";
import { shellExpander } from "@propertyhelper/expander-shell";
import { springPreset } from "@propertyhelper/preset-spring";

/** A delegate on offer. */
interface Offer {
  sample: string;
  /** The name of its factory, which the build may rename. */
  factory: string;
  create(options?: object): DelegateList;
  options?(fields: Record<"open" | "close" | "dialect" | "only", string>): object;
}

/** The names in the field "Only", if it has any. */
export const onlyNames = (field: string): string[] | undefined => field.match(/\w+\*?/g) ?? undefined;

const OFFERS = {
  "expander-default": { sample: "${a}", factory: "defaultExpander", create: defaultExpander },
  "expander-nested": { sample: "${a.${b}}", factory: "nestedExpander", create: nestedExpander },
  "expander-delimited": {
    sample: "your own",
    factory: "delimitedExpander",
    create: delimitedExpander,
    options: ({ open, close }) => ({ open, close }),
  },
  "evaluator-stringops": { sample: "${a:-b}", factory: "stringOpsEvaluator", create: stringOpsEvaluator },
  "evaluator-conditions": { sample: "${!true}", factory: "conditionsEvaluator", create: conditionsEvaluator },
  "evaluator-encodeurl": {
    sample: "${encodeURL:…}",
    factory: "encodeUrlEvaluator",
    create: encodeUrlEvaluator,
  },
  "expander-shell": {
    sample: "$A ${A:-b}",
    factory: "shellExpander",
    create: shellExpander,
    options: ({ dialect, only }) => ({ dialect, only: onlyNames(only) }),
  },
  "preset-spring": { sample: "${a:b}", factory: "springPreset", create: springPreset },
  "evaluator-filters": { sample: "${a | upper}", factory: "filtersEvaluator", create: filtersEvaluator },
} satisfies Record<string, Offer>;

export type DelegateId = keyof typeof OFFERS;

/** The delegates on offer, by the last part of their package's name. */
export const CATALOG: Record<DelegateId, Offer> = OFFERS;
