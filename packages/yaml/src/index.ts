export { expandYaml, expandYamlAsync, type YamlOptions } from "./expand-yaml.js";

// For `project` and `property-files`.

/** @internal */
export * from "./internal.js";
