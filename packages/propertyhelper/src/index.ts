export * from "@propertyhelper/buildfile";
export * from "@propertyhelper/cli";
export type * from "@propertyhelper/config";
export { defineConfig } from "@propertyhelper/config";
export * from "@propertyhelper/dotenv";
export { type FileOptions, fileEvaluator } from "@propertyhelper/evaluator-file";
export type { LoadHelperOptions } from "@propertyhelper/loader";
export * from "@propertyhelper/local-properties";
export type {
  Access,
  Analysis,
  AnalyzeOptions,
  FindOptions,
  Problem,
  Project,
  Stretch,
  Use,
} from "@propertyhelper/project";
export { analyze, findProjects } from "@propertyhelper/project";
export type * from "@propertyhelper/property-files";
export {
  activeEntries,
  dependsOnProfiles,
  encodeText,
  fitsProfiles,
  formatOfName,
  parseDocuments,
  parseDotenv,
  parseProperties,
  parsePropertyText,
  readDocuments,
  readDotenvSync,
  readPropertyFile,
  readText,
  SourceText,
} from "@propertyhelper/property-files";
export * from "@propertyhelper/syntax-ant";
export * from "@propertyhelper/syntax-compose";
export * from "@propertyhelper/syntax-envsubst";
export * from "@propertyhelper/syntax-spring";
export * from "@propertyhelper/system-properties";
export * from "@propertyhelper/tasks-contrib";
export { loadConfig, loadHelper, prepareConfig } from "./load-config.js";
export * from "./portable.js";
