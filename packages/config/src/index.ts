export type { Config, DelegateEntry, SyntaxEntry } from "./config.js";
export { defineConfig } from "./config.js";
export type { LoadedConfig, PreparedConfig } from "./load-config.js";
export { loadConfig, prepareConfig } from "./load-config.js";
export type { LoadOptions, PrepareOptions } from "./options.js";

// `project` and the command are built from the rest. It is no public API, and the packages have one version.

/** @internal */
export * from "./internal.js";
