export { expandYaml, expandYamlAsync, type YamlOptions } from "./expand-yaml.js";
/** @internal */
export { lexemesOf } from "./lexer.js";
