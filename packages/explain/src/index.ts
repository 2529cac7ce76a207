export type { Explainer, Explanation, LostSetting, Source } from "./explainer.js";
export { explainer, explainer as default } from "./explainer.js";
export { formatExplanation } from "./format.js";
export { maskExplanation } from "./mask.js";
/** @internal */
export { KnownNames } from "./typos/known-names.js";
export { suggest } from "./typos/suggest.js";
