import { basename } from "node:path";
import { type Limits, PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { parseDotenv } from "./dotenv.js";
import type { Entry } from "./entry.js";
import { parseProperties } from "./properties.js";
import { type ReadOptions, readText } from "./read-text.js";

/** The kinds of file that hold properties. */
export type PropertyFormat = "properties" | "xml" | "env" | "json" | "yaml";

/** Options of `readPropertyFile`. */
export interface PropertyFileOptions extends ReadOptions {
  /** By default the file's name decides, and an unknown ending means `properties`. */
  format?: PropertyFormat;
}

/** A library is loaded only when its format is met. */
const PARSERS: Record<PropertyFormat, (text: string, limits: Limits) => Entry[] | Promise<Entry[]>> = {
  properties: parseProperties,
  env: parseDotenv,
  xml: async (text) => (await import("./xml.js")).parseXmlProperties(text),
  json: async (text, limits) => (await import("./json.js")).parseJson(text, limits),
  yaml: async (text, limits) => (await import("./yaml.js")).parseYaml(text, limits),
};

const NAMES: [RegExp, PropertyFormat][] = [
  [/\.xml$/i, "xml"],
  [/\.jsonc?$/i, "json"],
  [/\.ya?ml$/i, "yaml"],
  [/\.properties$/i, "properties"],
  [/\.env($|\.)/i, "env"],
];

/** Reads a `.properties`, XML, `.env`, JSON or YAML file. A name may come more than once, and then the later counts. */
export async function readPropertyFile(path: string, options: PropertyFileOptions = {}): Promise<Entry[]> {
  const format = options.format ?? NAMES.find(([name]) => name.test(basename(path)))?.[1] ?? "properties";
  if (!Object.hasOwn(PARSERS, format))
    throw new PropertyError("USAGE", `unknown format "${format}"`, { file: path });
  const { text } = await readText(path, options);
  try {
    return await PARSERS[format](text, withDefaultLimits(options.limits));
  } catch (error) {
    throw error instanceof PropertyError ? error.with({ file: path }) : error;
  }
}
