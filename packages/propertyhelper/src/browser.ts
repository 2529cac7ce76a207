// What a bundler takes for a browser.
export * from "@propertyhelper/property-files";
export * from "./portable.js";
