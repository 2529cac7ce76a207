export { YamlTemplate } from "./expand-yaml.js";
export { lexemesOf } from "./lexer.js";
