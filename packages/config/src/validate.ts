import {
  type ConfigFile,
  checkChoice,
  checkKeys,
  checkType,
  configError,
  HELPER_KEYS,
  validateHelper,
} from "@propertyhelper/loader";
import { FORMATS } from "@propertyhelper/resolve";
import type { Config } from "./config.js";

const CONFIG_KEYS: Record<keyof Config, string> = {
  ...HELPER_KEYS,
  syntax: "string array object function",
  formats: "object",
  only: "array",
  profiles: "array",
  secrets: "array",
  timeout: "number",
  files: "array",
  templates: "array",
  exclude: "array",
  tasks: "array",
};

/** Checks all of a config but its delegates' options, which only their modules know. */
export function validate(file: ConfigFile): Config {
  const config = validateHelper(file, CONFIG_KEYS) as Config;
  const { files = [], tasks = [] } = config;

  for (const [index, path] of files.entries()) checkType(file, ["files", index], path, "string");
  checkKeys(
    file,
    ["formats"],
    config.formats ?? {},
    Object.fromEntries(files.map((path) => [path, "string"])),
    "file",
  );
  for (const [path, format] of Object.entries(config.formats ?? {}))
    checkChoice(file, ["formats", path], format, FORMATS, "format");
  for (const key of ["only", "profiles", "secrets", "templates", "exclude"] as const) {
    for (const [index, name] of (config[key] ?? []).entries()) checkType(file, [key, index], name, "string");
  }
  if (config.timeout !== undefined && !(config.timeout > 0))
    throw configError(file, ["timeout"], "The timeout must be a number of seconds above 0.");
  for (const [index, task] of tasks.entries()) checkType(file, ["tasks", index], task, "string object");
  return config;
}
