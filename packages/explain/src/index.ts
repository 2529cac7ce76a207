export type { Explainer, Explanation, LostSetting, Source } from "./explainer.js";
export { explainer, explainer as default } from "./explainer.js";
export { formatExplanation } from "./format.js";
/** @internal */
export { KnownNames } from "./known-names.js";
export { maskExplanation } from "./mask.js";
export { suggest } from "./suggest.js";
