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

/** A config cannot name its own encoding, so one that is not UTF-8 is in that of the other files, or as Windows saves it. */
async function decode(path: string, { encoding, onWarning, textOf }: ReadOptions): Promise<DecodedText> {
  try {
    return await readText(path, {
      textOf,
      fallback: encoding ?? "windows-1252",
      onWarning: encoding ? undefined : onWarning,
    });
  } catch (error) {
    if (error instanceof PropertyError && error.code === "BINARY")
      return readText(path, { encoding: "utf-16" });
    throw error;
  }
}
