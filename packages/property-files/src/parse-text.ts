import { type Limits, PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { activeEntries } from "./documents.js";
import { parseDotenv } from "./dotenv.js";
import type { Entry, PropertyDocument } from "./entry.js";
import type { PropertyFormat } from "./formats.js";
import { parsePropertiesDocuments } from "./properties.js";
import type { YamlRules } from "./yaml-rules.js";

/** Options of `parsePropertyText`. */
export interface ParseTextOptions {
  format: PropertyFormat;
  /** The active profiles, for documents that have `spring.config.activate.on-profile`. */
  profiles?: readonly string[];
  limits?: Partial<Limits>;
  yaml?: YamlRules;
  /** Gives each entry of JSON and YAML its `shape`, and each empty list or map an entry. */
  shapes?: boolean;
  /** Gives each entry its `nameAt` and its `valueAt`. */
  places?: boolean;
  /** Hears of a line or a tag that is skipped, or a condition that is not evaluated. */
  onWarning?: (warning: PropertyError) => void;
}

type Parser = (
  text: string,
  limits: Limits,
  options: ParseTextOptions,
) => PropertyDocument[] | Promise<PropertyDocument[]>;

/** A library is loaded only when its format is met. */
const PARSERS: Record<PropertyFormat, Parser> = {
  properties: (text, _limits, options) => parsePropertiesDocuments(text, options),
  env: (text, _limits, { onWarning, places }) => [
    { entries: parseDotenv(text, onWarning, { places }), lists: [] },
  ],
  xml: async (text, _limits, { places }) => [
    { entries: (await import("./xml.js")).parseXmlProperties(text, places), lists: [] },
  ],
  json: async (text, limits, options) => (await import("./json.js")).parseJson(text, limits, options),
  yaml: async (text, limits, options) => (await import("./yaml.js")).parseYaml(text, limits, options),
};

/** Conditions that Spring puts on a document, and that are not evaluated here. */
const OTHER_CONDITIONS = /^spring\.(profiles|config\.activate\.on-cloud-platform)(\.\d+)?$/;

/** Gives the entries of a text in any of the formats, as `readPropertyFile` does for a file. */
export async function parsePropertyText(text: string, options: ParseTextOptions): Promise<Entry[]> {
  return activeEntries([{ documents: await parseDocuments(text, options) }], options.profiles).flat();
}

/** All the documents of a text, whatever their profiles. */
export async function parseDocuments(text: string, options: ParseTextOptions): Promise<PropertyDocument[]> {
  const { format, limits, onWarning } = options ?? {};
  if (!Object.hasOwn(PARSERS, format)) {
    const reason = `The format "${format}" is unknown; it must be one of ${Object.keys(PARSERS).join(", ")}.`;
    throw new PropertyError("USAGE", reason);
  }
  const documents = await PARSERS[format](text, withDefaultLimits(limits), options);
  for (const { entries } of documents.length > 1 ? documents : []) {
    const { name, line } = entries.find((entry) => OTHER_CONDITIONS.test(entry.name)) ?? {};
    const reason = `${name} is not evaluated, so this document always counts; use spring.config.activate.on-profile.`;
    if (name) onWarning?.(new PropertyError("PROFILE", reason, { line }));
  }
  return documents;
}
