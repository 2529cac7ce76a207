export type { Config, DelegateEntry, SyntaxEntry, SyntaxName } from "./config.js";
export { defineConfig } from "./config.js";
export type { LoadedConfig, LoadOptions, PreparedConfig, PrepareOptions } from "./load-config.js";
export { loadConfig, prepareConfig } from "./load-config.js";

// For `project` and the command.

/** @internal */
export { configIn, findConfig, SHORT_NAMES } from "@propertyhelper/loader";
