import { Buffer } from "node:buffer";
import { PropertyError } from "@propertyhelper/core";
import {
  type DecodedText,
  type Entry,
  encodeText,
  type ParseTextOptions,
  type PropertyDocument,
  type PropertyFormat,
  parseDocuments,
  readDocuments,
  type YamlScalar,
} from "@propertyhelper/property-files";
import type { SourceContext } from "@propertyhelper/resolve";
import type { Layer } from "./layers.js";
import { relaxedForm } from "./names.js";
import { isSetAtStart } from "./run-time.js";
import { readScalar, TAGS } from "./scalars.js";

type Warn = SourceContext["onWarning"];

/** A file, and what its location says of how to read it. */
export interface FileToRead {
  file: string;
  format?: PropertyFormat;
  encoding?: string;
}

/** The documents of a file as Spring reads it. */
export async function readFile(
  { file, format, encoding: hinted }: FileToRead,
  context: SourceContext,
): Promise<PropertyDocument[]> {
  const { helper, encoding: forced, shapes, places, textOf, fileCache, faultsOnly, onWarning } = context;
  const { limits } = helper;
  const encoding = hinted ?? forced;
  const { documents } = await readDocuments(file, {
    format,
    encoding,
    limits,
    shapes,
    places,
    textOf,
    fileCache,
    onWarning,
    parse(decoded, warn) {
      if (decoded.format === "yaml") return parseYaml(decoded.text, { limits, shapes, places }, warn);
      return decoded.format === "properties"
        ? parseProperties(decoded, { hasEncoding: encoding !== undefined, places }, warn)
        : undefined;
    },
  });
  for (const entry of documents.flatMap(({ entries }) => entries)) {
    entry.caveat ??= shellDefault(entry);
    if (!faultsOnly) entry.caveat ??= notEvaluated(entry);
    if (!/^spring\.profiles(\.0)?$/.test(relaxedForm(entry.name))) continue;
    const reason =
      "spring.profiles is not evaluated, so this document always counts, and Spring Boot 3 refuses it; use spring.config.activate.on-profile.";
    onWarning(new PropertyError("PROFILE", reason, { file, line: entry.line }));
  }
  return documents;
}

/** A placeholder whose default starts with a dash, but is no negative number, amount or duration, and no option of Java's. */
const SHELL_DEFAULT =
  /(?<!\\)\$\{([\w.-]+):-(?!(?:\d+|\d*\.\d+)[a-zA-Z]{0,2}\}|-|X[a-zX]|D[a-z][\w.]*=)[^\s}]/;

/** The caveat for `${NAME:-word}`, whose default is `-word` to Spring. Logback's patterns are written so. */
function shellDefault({ name, value }: Entry): string | undefined {
  const used = name.startsWith("logging.pattern.") ? undefined : SHELL_DEFAULT.exec(value)?.[1];
  return (
    used &&
    `Spring keeps the "-" of \${${used}:-...} in "${name}" as the start of the default; write \${${used}:...} without it.`
  );
}

/** The caveat for a value in which something is left as written that the application never sees so. */
function notEvaluated({ name, value }: Entry): string | undefined {
  if (name.startsWith("random."))
    return `Spring answers every name that starts with "random." with a random value, so rename "${name}".`;
  if (isSetAtStart(name))
    return `The running application has its own "${name}", which beats this one; rename it.`;
  if (value.includes("#{") && value.includes("}", value.indexOf("#{")))
    return `The #{...} in "${name}" is not evaluated here; Spring evaluates it where @Value injects it.`;
  if (/(^|[\s/:=,(-])@[\w.-]+@(?!\w)/.test(value))
    return `The @...@ in "${name}" is not filled here, as Maven does that in the build; read the files in target/classes.`;
  return undefined;
}

/** The general parser also warns of the conditions that it does not evaluate, which are dealt with here. */
const withoutConditions =
  (warn: Warn): Warn =>
  (warning) =>
    warning.code === "PROFILE" || warn(warning);

async function parseYaml(
  text: string,
  options: Pick<ParseTextOptions, "limits" | "shapes" | "places">,
  warn: Warn,
): Promise<PropertyDocument[]> {
  /** The lines and names of the numbers that do not keep their spelling. */
  const respelt = new Set<string>();

  function scalar(written: YamlScalar): string {
    const { name, line } = written;
    const read = readScalar(written);
    const isNumber = typeof read === "object" && read !== null;
    const result = isNumber ? read.number : String(read ?? (name === undefined ? written.text : ""));
    if (result === written.text) return result;
    if (isNumber && name !== undefined) respelt.add(`${line} ${name}`);
    const reason = `Spring reads the key ${written.text} as ${result}, by YAML 1.1; put it in quotes to keep it.`;
    if (name === undefined) warn(new PropertyError("CAVEAT", reason, { line }));
    return result;
  }

  const yaml = { scalar, tags: TAGS, uniqueKeys: true, keepsEmpty: true };
  const documents = await parseDocuments(text, {
    ...options,
    format: "yaml",
    yaml,
    onWarning: withoutConditions(warn),
  });
  for (const entry of documents.flatMap(({ entries }) => entries)) {
    if (!respelt.has(`${entry.line} ${entry.name}`)) continue;
    entry.caveat = `Spring reads the value of "${entry.name}" as a number of YAML 1.1, which changes its text; put it in quotes to keep it.`;
  }
  return documents;
}

/** Stands for the comma of `\,`, which does not split a list. It is no character, so no text holds it. */
const ESCAPED_COMMA = "\uFFFF";

async function parseProperties(
  decoded: DecodedText,
  { hasEncoding, places }: { hasEncoding: boolean; places: boolean | undefined },
  warn: Warn,
): Promise<PropertyDocument[]> {
  const parse = (text: string, onWarning?: Warn): Promise<PropertyDocument[]> =>
    parseDocuments(
      text.replace(/\\./g, (pair) => (pair === "\\," ? `\\${ESCAPED_COMMA}` : pair)),
      { format: "properties", places, onWarning },
    );
  const meant = await parse(decoded.text, withoutConditions(warn));
  const isWide = /^utf-(16|32)/.test(decoded.encoding);
  if (!hasEncoding && (decoded.bom || isWide)) {
    const reason =
      "Spring reads .properties as ISO-8859-1, and would misread the start of this file; save it so, without a byte-order mark.";
    warn(new PropertyError("ENCODING", reason));
  }
  const isAsMeant = hasEncoding || isWide || !/[\x80-\uffff]/.test(decoded.text);
  const documents = isAsMeant
    ? meant
    : await parse(Buffer.from(await encodeText({ ...decoded, bom: false })).toString("latin1"));

  return documents.map((document, index) => ({
    ...document,
    entries: document.entries.flatMap((entry, at) => {
      const { name, value, nameAt, valueAt } = meant[index]?.entries[at] ?? entry;
      // A column counts the characters that an editor shows.
      if (places) Object.assign(entry, { nameAt, valueAt });
      if (name !== entry.name || value !== entry.value)
        entry.caveat = `Spring reads .properties as ISO-8859-1, which garbles "${name}"; write \\uXXXX escapes, use YAML, or add --encoding if the build converts the file.`;
      return itemsOf(entry);
    }),
  }));
}

/** `name[]=a,b` is a list. */
function itemsOf(entry: Entry): Entry[] {
  const withCommas = (text: string): string => text.replaceAll(ESCAPED_COMMA, ",");
  const name = withCommas(entry.name);
  if (!name.endsWith("[]")) return [{ ...entry, name, value: withCommas(entry.value) }];
  return entry.value
    .replace(/,$/, "")
    .split(",")
    .map((item, index) => ({
      ...entry,
      name: `${name.slice(0, -2)}[${index}]`,
      value: withCommas(item.trimStart()),
    }));
}

/** The settings in `SPRING_APPLICATION_JSON`. A `null` there sets nothing. */
export async function parseApplicationJson(
  json: string,
  { helper: { limits }, shapes }: SourceContext,
): Promise<Layer> {
  const label = "SPRING_APPLICATION_JSON";
  const compact = compactObject(json);
  if (compact === undefined)
    throw new PropertyError("SYNTAX", `${label} must hold one JSON object; correct it, or unset it.`);
  // JSON is YAML too, whose reader can print the numbers as Java does.
  function scalar(written: YamlScalar): string | undefined {
    const read = readScalar(written);
    return typeof read === "object" ? read?.number : String(read);
  }
  const [parsed] = await parseDocuments(compact, {
    format: "yaml",
    limits,
    shapes,
    yaml: { scalar, keepsEmpty: true },
  });
  return { parsed, settings: parsed?.entries.map((entry) => ({ ...entry, line: undefined, label })) ?? [] };
}

/** A JSON object on one line, or `undefined` for any other text. */
function compactObject(json: string): string | undefined {
  try {
    JSON.parse(json);
  } catch {
    return undefined;
  }
  const line = json.replace(/[\t\r\n]/g, " ").trim();
  return line.startsWith("{") ? line : undefined;
}
