import { DEFAULT_LIMITS } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import type { Config } from "./config.js";
import { type ConfigFile, configError, type KeyPath } from "./config-file.js";

/** For each key of an object, the types that it may have, separated by spaces. */
export type KeyTypes = Readonly<Record<string, string>>;

const CONFIG_TYPES: Record<keyof Config, string> = {
  $schema: "string",
  syntax: "string array object function",
  formats: "object",
  only: "array",
  profiles: "array",
  secrets: "array",
  timeout: "number",
  delegates: "array",
  files: "array",
  templates: "array",
  exclude: "array",
  properties: "object",
  onUnset: "string function",
  limits: "object",
  tasks: "array",
};
const POLICIES = ["keep", "empty", "throw"];
/** The formats of property files. */
export const FORMATS = ["properties", "xml", "env", "json", "yaml"];

function typeOf(value: unknown): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : value instanceof RegExp ? "RegExp" : typeof value;
}

function checkType(file: ConfigFile, keys: KeyPath, value: unknown, types: string): void {
  const allowed = types.split(" ");
  if (allowed.includes(typeOf(value))) return;
  throw configError(file, keys, `expected ${allowed.join(" or ")}, found ${typeOf(value)}.`);
}

function choices(written: string, known: string[]): string {
  const nearest = suggest(written, known);
  return nearest
    ? `did you mean "${nearest}"?`
    : known.length
      ? `expected one of ${known.join(", ")}.`
      : "there are none.";
}

function checkChoice(file: ConfigFile, keys: KeyPath, value: unknown, known: string[], noun: string): void {
  if (typeof value !== "string" || known.includes(value)) return;
  throw configError(file, keys, `unknown ${noun} "${value}"; ${choices(value, known)}`);
}

/** Checks that an object has only known keys, each of its type. */
export function checkKeys(
  file: ConfigFile,
  keys: KeyPath,
  object: unknown,
  types: KeyTypes,
  noun: string,
): void {
  checkType(file, keys, object, "object");
  for (const [key, value] of Object.entries(object as object)) {
    if (!Object.hasOwn(types, key)) {
      throw configError(
        file,
        [...keys, key],
        `unknown ${noun} "${key}"; ${choices(key, Object.keys(types))}`,
      );
    }
    if (value !== undefined) checkType(file, [...keys, key], value, types[key] as string);
  }
}

/** Checks all of a config but its delegates' options, which only their modules know. */
export function validate(file: ConfigFile): Config {
  checkKeys(file, [], file.content, CONFIG_TYPES, "key");
  const config = file.content as Config;
  const { delegates = [], files = [], tasks = [], properties = {}, limits = {}, onUnset = "keep" } = config;

  for (const [index, entry] of delegates.entries())
    checkType(file, ["delegates", index], entry, "string array object");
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
    throw configError(file, ["timeout"], "expected seconds above 0.");
  for (const [index, task] of tasks.entries()) checkType(file, ["tasks", index], task, "string object");
  for (const [name, value] of Object.entries(properties))
    checkType(file, ["properties", name], value, "string number boolean");

  const limitTypes = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, "number"]));
  checkKeys(file, ["limits"], limits, limitTypes, "limit");
  for (const [name, value] of Object.entries(limits)) {
    if (value !== undefined && (!Number.isInteger(value) || value < 1))
      throw configError(file, ["limits", name], "expected a whole number above 0.");
  }
  checkChoice(file, ["onUnset"], onUnset, POLICIES, "policy");
  return config;
}
