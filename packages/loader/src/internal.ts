export {
  type ConfigFile,
  configError,
  configIn,
  findConfig,
  foldersOf,
  isScript,
  NO_FILE,
  repositoryOf,
  settingsOf,
} from "./config-file.js";
export { importConfig, importFrom, isNotFound, type Module, type ModuleLoader, messageOf } from "./import.js";
export { parseJsonConfig } from "./json-config.js";
export { type Importer, loadDelegates, loadUsed, placed } from "./load-delegate.js";
export { checkChoice, checkKeys, checkType, HELPER_KEYS, type KeyTypes, validateHelper } from "./validate.js";
