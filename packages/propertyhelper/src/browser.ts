// What a bundler takes for a browser.
export * from "@propertyhelper/property-files";
export * from "@propertyhelper/syntax-compose";
export * from "@propertyhelper/syntax-envsubst";
export * from "./portable.js";
