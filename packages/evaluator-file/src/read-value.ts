import { readFileSync, statSync } from "node:fs";
import { PropertyError } from "@propertyhelper/core";

/** A file's text, without its byte-order mark and its last line end. */
export function readValue(file: string, limit: number): string {
  const stats = statSync(file);
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) {
    const kind = stats.isDirectory() ? "a folder" : "a pipe or a device";
    throw new PropertyError("IO", `This is ${kind}, not a file.`);
  }
  if (stats.size > limit) {
    const reason = `The file is larger than the fileBytes limit of ${limit}; raise limits.fileBytes if it is meant to be.`;
    throw new PropertyError("LIMIT", reason);
  }
  const text = decode(readFileSync(file));
  if (text === undefined || text.includes("\0"))
    throw new PropertyError("ENCODING", "The file is no text in UTF-8; save it in that encoding.");
  return text.replace(/\r?\n$|\r$/, "");
}

/** Windows PowerShell's `>` writes UTF-16 with a mark. Guessing at any other encoding could change a password. */
function decode(bytes: Buffer): string | undefined {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
