export type { PropertyFile } from "./documents.js";
export { activeEntries } from "./documents.js";
export type { DotenvOptions } from "./dotenv.js";
export { parseDotenv } from "./dotenv.js";
export type { DecodedText, DecodeOptions } from "./encoding.js";
export { encodeText } from "./encoding.js";
/** @internal */
export { encryptionCaveat } from "./encrypted.js";
export type { Entry, PropertyDocument } from "./entry.js";
export type { PropertyFormat } from "./formats.js";
export { formatOfName } from "./formats.js";
/** @internal */
export { type OpenText, openText } from "./open-text.js";
export type { ParseTextOptions } from "./parse-text.js";
export { parseDocuments, parsePropertyText } from "./parse-text.js";
export { dependsOnProfiles, fitsProfiles } from "./profiles.js";
export { parseProperties } from "./properties.js";
export type { PropertyFileOptions } from "./read-property-file.js";
export { readDocuments, readDotenvSync, readPropertyFile } from "./read-property-file.js";
export type { ReadOptions } from "./read-text.js";
export { readText } from "./read-text.js";
export type { Position } from "./source-text.js";
export { SourceText } from "./source-text.js";
/** @internal */
export { Spool } from "./spool.js";
export type { YamlRules, YamlScalar } from "./yaml-rules.js";

// For the syntaxes that read .env files.

/** @internal */
export { withoutDotenvComments } from "./dotenv.js";
/** @internal */
export { isEnvExample } from "./formats.js";
/** @internal */
export { mangledPath, partlyQuoted } from "./misread-values.js";
