export { Lazy } from "./async/lazy.js";
export { mapInOrder, once } from "./async/task.js";
export { toBoolean } from "./condition.js";
export type {
  Delegate,
  DelegateList,
  LookupEvent,
  Origin,
  PropertyEnumerator,
  PropertyEvaluator,
  PropertyListener,
  PropertySetter,
  SetEvent,
  SetKind,
} from "./delegate.js";
export { UNSET } from "./delegate.js";
export type {
  Evaluation,
  Expander,
  Expression,
  ParseNextProperty,
  ParsePosition,
  Part,
  PlaceholderExpander,
  PlaceholderReader,
  PropertyExpander,
  Reading,
  ValueSyntax,
} from "./expander.js";
export type {
  AsyncOptions,
  ChildOptions,
  ExpandOptions,
  HelperOptions,
  Limits,
  Missing,
  NamedValues,
  Scope,
  ScopeRequest,
  UnsetPolicy,
} from "./options.js";
export { DEFAULT_LIMITS } from "./options.js";
export type { ErrorCode, ErrorDetails } from "./property-error.js";
export { PropertyError } from "./property-error.js";
export { PropertyHelper } from "./property-helper.js";
export type { Placeholder } from "./text/placeholders.js";
export type { Template } from "./text/template.js";
export type { EvaluatorTraits, ExpanderTraits } from "./traits.js";
export { withDefaultLimits } from "./usage.js";
/** @internal */
export { checkHasText } from "./values.js";
export { type Verbatim, verbatim } from "./verbatim.js";
