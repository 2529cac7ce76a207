export { YamlTemplate } from "./expand-yaml.js";
export { isTolerated, lexemesOf } from "./lexer.js";
