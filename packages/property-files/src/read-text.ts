import { Buffer } from "node:buffer";
import { closeSync, open, read } from "node:fs";
import { promisify } from "node:util";
import { DEFAULT_LIMITS, type Limits, PropertyError } from "@propertyhelper/core";
import { type DecodedText, type DecodeOptions, decodeText } from "./encoding.js";

/** Options of reading a file. */
export interface ReadOptions extends DecodeOptions {
  limits?: Partial<Limits>;
}

const REASONS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read it",
};

/** Reads a file, or a stream such as standard input, as text: within the size limit, and in whatever encoding it has. */
export async function readText(
  from: string | AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<DecodedText> {
  const limit = options.limits?.fileBytes ?? DEFAULT_LIMITS.fileBytes;
  const file = typeof from === "string" ? from : undefined;
  try {
    const chunks: Uint8Array[] = [];
    let size = 0;
    // A pipe or a device has no size to ask for beforehand.
    for await (const chunk of typeof from === "string" ? chunksOf(from) : from) {
      size += chunk.length;
      if (size > limit) throw new PropertyError("LIMIT", `larger than the fileBytes limit of ${limit}`);
      chunks.push(chunk);
    }
    const onWarning = (warning: PropertyError): void => options.onWarning?.(warning.with({ file }));
    return await decodeText(Buffer.concat(chunks), { ...options, onWarning });
  } catch (cause) {
    if (cause instanceof PropertyError) throw cause.with({ file });
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new PropertyError("IO", REASONS[code] ?? message, { file, cause });
  }
}

/** Streams and `fs/promises` would add their load time to the command's start-up. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const descriptor = await promisify(open)(path, "r");
  try {
    for (;;) {
      const buffer = Buffer.allocUnsafe(2 ** 16);
      const { bytesRead } = await promisify(read)(descriptor, buffer, 0, buffer.length, null);
      if (!bytesRead) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    closeSync(descriptor);
  }
}
