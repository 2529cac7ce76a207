export { toBoolean } from "./condition.js";
export type {
  Delegate,
  DelegateList,
  LookupEvent,
  Origin,
  ParseNextProperty,
  ParsePosition,
  PropertyEnumerator,
  PropertyEvaluator,
  PropertyExpander,
  PropertyListener,
  PropertySetter,
  SetEvent,
  SetKind,
} from "./delegate.js";
export { UNSET } from "./delegate.js";
export type {
  AsyncOptions,
  ChildOptions,
  ExpandOptions,
  HelperOptions,
  Limits,
  NamedValues,
  UnsetPolicy,
} from "./options.js";
export { DEFAULT_LIMITS } from "./options.js";
export type { ErrorCode, ErrorDetails } from "./property-error.js";
export { PropertyError } from "./property-error.js";
export { PropertyHelper } from "./property-helper.js";
export type { Template } from "./template.js";
