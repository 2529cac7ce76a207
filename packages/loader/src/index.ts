export { type LoadHelperOptions, loadHelper } from "./load-helper.js";

// `config` is built from the rest. It is no public API, and the two packages have one version.

/** @internal */
export * from "./internal.js";
