// What runs anywhere. Values are listed by name: several packages export `optionTypes`, and esbuild can keep an
// `export *` of another package only in an entry file.
export type * from "@propertyhelper/core";
export {
  DEFAULT_LIMITS,
  Lazy,
  mapInOrder,
  once,
  PropertyError,
  PropertyHelper,
  toBoolean,
  UNSET,
  verbatim,
  withDefaultLimits,
} from "@propertyhelper/core";
export { escapes } from "@propertyhelper/escapes";
export type {
  Condition,
  ConditionOptions,
  ConditionsEvaluatorOptions,
  JavaPattern,
  PatternContext,
} from "@propertyhelper/evaluator-conditions";
export { antConditions, conditionsEvaluator, javaPattern } from "@propertyhelper/evaluator-conditions";
export { type EncodeUrlOptions, encodeUrlEvaluator } from "@propertyhelper/evaluator-encodeurl";
export { type EnvOptions, envEvaluator } from "@propertyhelper/evaluator-env";
export { type Filter, type FiltersOptions, filtersEvaluator } from "@propertyhelper/evaluator-filters";
export { refidEvaluator } from "@propertyhelper/evaluator-refid";
export { type StringOpsOptions, stringOpsEvaluator } from "@propertyhelper/evaluator-stringops";
export { toStringEvaluator } from "@propertyhelper/evaluator-tostring";
export { type TypeConstructor, type TypesOptions, typesEvaluator } from "@propertyhelper/evaluator-types";
export { defaultExpander } from "@propertyhelper/expander-default";
export { type DelimitedOptions, delimitedExpander } from "@propertyhelper/expander-delimited";
export { nestedExpander } from "@propertyhelper/expander-nested";
export { type ShellOptions, shellExpander } from "@propertyhelper/expander-shell";
export type * from "@propertyhelper/explain";
export { explainer, formatExplanation, maskExplanation, suggest } from "@propertyhelper/explain";
export { antPreset } from "@propertyhelper/preset-ant";
export { type SpringOptions, springPreset, springProfiles } from "@propertyhelper/preset-spring";
export type * from "@propertyhelper/resolve";
export {
  Environment,
  pendingSettings,
  resolveAll,
  resolveAllAsync,
  resolveTree,
  resolveTreeAsync,
  setAll,
  setAllAsync,
} from "@propertyhelper/resolve";
export type * from "@propertyhelper/secrets";
export { MASK, Secrets, SecretTracker } from "@propertyhelper/secrets";
export { expandPieces, expandStream, type StreamOptions } from "@propertyhelper/stream";
export type * from "@propertyhelper/testkit";
export { checkDelegate, checkSyntax } from "@propertyhelper/testkit";
export { expandYaml, expandYamlAsync, type YamlOptions } from "@propertyhelper/yaml";
