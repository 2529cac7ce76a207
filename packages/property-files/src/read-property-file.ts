import { basename } from "node:path";
import { type Limits, PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { activeEntries, type PropertyFile } from "./documents.js";
import { parseDotenv } from "./dotenv.js";
import type { Entry, PropertyDocument } from "./entry.js";
import { formatOfContent, formatOfName, type PropertyFormat } from "./formats.js";
import { parsePropertiesDocuments } from "./properties.js";
import { type ReadOptions, readText, readTextSync } from "./read-text.js";

/** Options of `readPropertyFile`. */
export interface PropertyFileOptions extends ReadOptions {
  /** By default the file's name decides, and an unknown one means `properties`. */
  format?: PropertyFormat;
  /** The active profiles, for documents that have `spring.config.activate.on-profile`. */
  profiles?: readonly string[];
}

type Warn = (warning: PropertyError) => void;
type Parser = (text: string, limits: Limits, warn: Warn) => PropertyDocument[] | Promise<PropertyDocument[]>;

/** A library is loaded only when its format is met. */
const PARSERS: Record<PropertyFormat, Parser> = {
  properties: parsePropertiesDocuments,
  env: (text, _limits, warn) => [{ entries: parseDotenv(text, warn), lists: [] }],
  xml: async (text) => [{ entries: (await import("./xml.js")).parseXmlProperties(text), lists: [] }],
  json: async (text, limits) => (await import("./json.js")).parseJson(text, limits),
  yaml: async (text, limits) => (await import("./yaml.js")).parseYaml(text, limits),
};

/** Conditions that Spring puts on a document, and that are not evaluated here. */
const OTHER_CONDITIONS = /^spring\.(profiles|config\.activate\.on-cloud-platform)(\.\d+)?$/;

/** Reads a `.properties`, XML, `.env`, JSON or YAML file. A name may come more than once, and then the later counts. */
export async function readPropertyFile(path: string, options: PropertyFileOptions = {}): Promise<Entry[]> {
  return activeEntries([await readDocuments(path, options)], options.profiles).flat();
}

/** As `readPropertyFile`, but with all of the file's documents, for `activeEntries` to choose from. */
export async function readDocuments(
  path: string,
  options: Omit<PropertyFileOptions, "profiles"> = {},
): Promise<PropertyFile> {
  const known = options.format ?? formatOfName(basename(path));
  if (known && !Object.hasOwn(PARSERS, known)) {
    const reason = `unknown format "${known}"; expected one of ${Object.keys(PARSERS).join(", ")}`;
    throw new PropertyError("USAGE", reason, { file: path });
  }
  const warn = warner(path, options);
  const { text } = await readText(path, options);
  const likely = known ? undefined : formatOfContent(text);
  if (likely) {
    const reason = `this is read as .properties, but looks like ${likely}; say which with --input-format or the option format`;
    warn(new PropertyError("FORMAT", reason));
  }
  try {
    const documents = await PARSERS[known ?? "properties"](text, withDefaultLimits(options.limits), warn);
    for (const { entries } of documents.length > 1 ? documents : []) {
      const { name, line } = entries.find((entry) => OTHER_CONDITIONS.test(entry.name)) ?? {};
      const reason = `${name} is not evaluated, so this document always counts; use spring.config.activate.on-profile`;
      if (name) warn(new PropertyError("PROFILE", reason, { line }));
    }
    return { path, documents };
  } catch (error) {
    throw placed(error, path);
  }
}

/** Reads a `.env` file without waiting, as a program may have to before it starts. It takes no `encoding`. */
export function readDotenvSync(path: string, options: Omit<ReadOptions, "encoding"> = {}): Entry[] {
  try {
    return parseDotenv(readTextSync(path, options).text, warner(path, options));
  } catch (error) {
    throw placed(error, path);
  }
}

const warner =
  (file: string, { onWarning }: ReadOptions): Warn =>
  (warning) =>
    onWarning?.(warning.with({ file }));

const placed = (error: unknown, file: string): unknown =>
  error instanceof PropertyError ? error.with({ file }) : error;
