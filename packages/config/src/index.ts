export type { Config, DelegateEntry } from "./config.js";
export { defineConfig } from "./config.js";
export type { LoadedConfig, LoadOptions } from "./load-config.js";
export { loadConfig } from "./load-config.js";
