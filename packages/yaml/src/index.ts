export { expandYaml, expandYamlAsync, type YamlOptions } from "./expand-yaml.js";
