export type { Config, DelegateEntry, SyntaxEntry, SyntaxName } from "./config.js";
export { defineConfig } from "./config.js";
/** @internal */
export { configIn, findConfig } from "./config-file.js";
export type { LoadedConfig, LoadOptions, PreparedConfig, PrepareOptions } from "./load-config.js";
export { loadConfig, prepareConfig } from "./load-config.js";
/** @internal */
export { SHORT_NAMES } from "./short-names.js";
