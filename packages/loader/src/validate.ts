import { DEFAULT_LIMITS, type Limits, type UnsetPolicy } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { type ConfigFile, configError, type KeyPath, pathOf } from "./config-file.js";

/** For each key of an object, the types that it may have, separated by spaces. A "path" is a string. */
export type KeyTypes = Readonly<Record<string, string>>;

/** The part of a config that sets up a helper. */
export interface HelperConfig {
  $schema?: string;
  delegates?: readonly unknown[];
  properties?: Readonly<Record<string, string | number | boolean>>;
  onUnset?: UnsetPolicy;
  limits?: Partial<Limits>;
}

export const HELPER_KEYS: Record<keyof HelperConfig, string> = {
  $schema: "string",
  delegates: "array",
  properties: "object",
  onUnset: "string function",
  limits: "object",
};
const POLICIES = ["keep", "empty", "throw"];

function typeOf(value: unknown): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : value instanceof RegExp ? "RegExp" : typeof value;
}

const withArticle = (type: string): string =>
  type === "null" || type === "undefined" ? type : `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`;

export function checkType(file: ConfigFile, keys: KeyPath, value: unknown, types: string): void {
  const allowed = types.replace("path", "string").split(" ");
  if (allowed.includes(typeOf(value))) return;
  const subject = keys.length ? `The value of ${pathOf(keys)}` : "The config";
  const expected = allowed.map(withArticle).join(" or ");
  throw configError(file, keys, `${subject} must be ${expected}, not ${withArticle(typeOf(value))}.`);
}

/** The sentence for a word, found inside the value at `keys`, that is none of the `known` ones. */
function unknownWord(noun: string, word: string, keys: KeyPath, known: string[]): string {
  const nearest = suggest(word, known);
  const choices = known.length ? `it must be one of ${known.join(", ")}.` : "there are none.";
  const where = keys.length ? ` in ${pathOf(keys)}` : "";
  return `The ${noun} "${word}"${where} is unknown; ${nearest ? `did you mean "${nearest}"?` : choices}`;
}

export function checkChoice(
  file: ConfigFile,
  keys: KeyPath,
  value: unknown,
  known: string[],
  noun: string,
): void {
  if (typeof value !== "string" || known.includes(value)) return;
  throw configError(file, keys, unknownWord(noun, value, keys, known));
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
    if (!Object.hasOwn(types, key))
      throw configError(file, [...keys, key], unknownWord(noun, key, keys, Object.keys(types)));
    if (value !== undefined) checkType(file, [...keys, key], value, types[key] as string);
  }
}

/** Checks a config's keys against `types`, and all of its `HelperConfig` but the options, which only their modules know. */
export function validateHelper(file: ConfigFile, types: KeyTypes): HelperConfig {
  checkKeys(file, [], file.content, types, "key");
  const config = file.content as HelperConfig;
  const { delegates = [], properties = {}, limits = {}, onUnset = "keep" } = config;

  for (const [index, entry] of delegates.entries())
    checkType(file, ["delegates", index], entry, "string array object");
  for (const [name, value] of Object.entries(properties))
    checkType(file, ["properties", name], value, "string number boolean");

  const limitTypes = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, "number"]));
  checkKeys(file, ["limits"], limits, limitTypes, "limit");
  for (const [name, value] of Object.entries(limits)) {
    if (value !== undefined && (!Number.isInteger(value) || value < 1))
      throw configError(file, ["limits", name], `The limit ${name} must be a whole number above 0.`);
  }
  checkChoice(file, ["onUnset"], onUnset, POLICIES, "policy");
  return config;
}
