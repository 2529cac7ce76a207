// What a bundler takes for a browser: the parts that need no file system.
export { parseDotenv } from "./dotenv.js";
export { formatOfName, isEnvExample } from "./formats.js";
/** @internal */
export { mangledPath, partlyQuoted } from "./misread-values.js";
export { parseDocuments, parsePropertyText } from "./parse-text.js";
export { parseProperties } from "./properties.js";
export { SourceText } from "./source-text.js";
