// What a bundler takes for a browser.
export {
  formatOfName,
  parseDotenv,
  parseProperties,
  parsePropertyText,
  SourceText,
} from "@propertyhelper/property-files";
export * from "@propertyhelper/syntax-compose";
export * from "@propertyhelper/syntax-envsubst";
export * from "./portable.js";
