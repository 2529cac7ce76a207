import { basename } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { activeEntries, type PropertyFile } from "./documents.js";
import { type DotenvOptions, parseDotenv } from "./dotenv.js";
import type { DecodedText } from "./encoding.js";
import type { Entry, PropertyDocument } from "./entry.js";
import { formatOfContent, formatOfName, type PropertyFormat } from "./formats.js";
import { parseDocuments } from "./parse-text.js";
import { type ReadOptions, readText, readTextSync } from "./read-text.js";

/** Options of `readPropertyFile`. */
export interface PropertyFileOptions extends ReadOptions {
  /** By default the file's name decides, and an unknown one means `properties`. */
  format?: PropertyFormat;
  /** The active profiles, for documents that have `spring.config.activate.on-profile`. */
  profiles?: readonly string[];
  /** Gives each entry of JSON and YAML its `shape`, and each empty list or map an entry. */
  shapes?: boolean;
  /** Gives each entry its `nameAt` and its `valueAt`. */
  places?: boolean;
  /** A parser of your own. Where it gives `undefined`, the usual one runs. Its errors and warnings get the file's path. */
  parse?(
    file: DecodedText & { path: string; format: PropertyFormat },
    onWarning: (warning: PropertyError) => void,
  ): PropertyDocument[] | undefined | Promise<PropertyDocument[] | undefined>;
}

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
  const warn = warner(path, options);
  const decoded = await readText(path, options);
  const { text } = decoded;
  const format = known ?? "properties";
  try {
    const own = await options.parse?.({ ...decoded, path, format }, warn);
    if (own) return { path, documents: own };
    const likely = known ? undefined : formatOfContent(text);
    if (likely) {
      const reason = `This is read as .properties, but looks like ${likely}; say which with --input-format or the option format.`;
      warn(new PropertyError("FORMAT", reason));
    }
    const { limits, shapes, places } = options;
    const documents = await parseDocuments(text, { format, limits, shapes, places, onWarning: warn });
    return { path, documents };
  } catch (error) {
    throw placed(error, path);
  }
}

/** Reads a `.env` file without waiting, as a program may have to before it starts. It takes no `encoding`. */
export function readDotenvSync(
  path: string,
  options: Omit<ReadOptions, "encoding"> & DotenvOptions = {},
): Entry[] {
  try {
    return parseDotenv(readTextSync(path, options).text, warner(path, options), options);
  } catch (error) {
    throw placed(error, path);
  }
}

const warner =
  (file: string, { onWarning }: ReadOptions) =>
  (warning: PropertyError): void =>
    onWarning?.(warning.with({ file }));

const placed = (error: unknown, file: string): unknown =>
  error instanceof PropertyError ? error.with({ file }) : error;
