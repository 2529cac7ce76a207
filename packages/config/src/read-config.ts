import { type ErrorDetails, PropertyError } from "@propertyhelper/core";
import { type ConfigFile, importConfig, isScript, parseJsonConfig } from "@propertyhelper/loader";
import { type DecodedText, type ReadOptions, readText } from "@propertyhelper/property-files";
import { jitiAt } from "./import.js";

/** The error for a module that is not loaded. */
export const untrusted = (what: string, details?: ErrorDetails): PropertyError =>
  new PropertyError("UNTRUSTED", `${what} is code, which runs only in a folder that you trust.`, details);

export async function readConfig(
  path: string,
  options: ReadOptions & { trusted?: boolean },
): Promise<ConfigFile> {
  const { text, encoding } = await decode(path, options);
  if (!isScript(path)) return parseJsonConfig(text, path);
  if (options.trusted === false) throw untrusted("This config", { file: path });
  return importConfig(jitiAt, path, encoding === "utf-8" ? undefined : text);
}

/** A config that shows its own encoding keeps it, whichever one is named for the other files. */
async function decode(path: string, { encoding, onWarning, textOf }: ReadOptions): Promise<DecodedText> {
  const found = await readText(path, encoding ? { textOf } : { textOf, onWarning });
  return encoding && found.encoding === "windows-1252" ? readText(path, { encoding }) : found;
}
