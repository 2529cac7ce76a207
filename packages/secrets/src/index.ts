/** @internal */
export { readersOf } from "./fillings.js";
/** @internal */
export { settingsBehind } from "./hidden-settings.js";
export type { SecretNames } from "./names.js";
export type { Written } from "./secrets.js";
export { Secrets } from "./secrets.js";
export { MASK } from "./spans.js";
export { SecretTracker } from "./tracker.js";
