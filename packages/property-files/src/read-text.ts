import { Buffer } from "node:buffer";
import { closeSync, fstatSync, open, openSync, read, readSync } from "node:fs";
import { promisify } from "node:util";
import { type Limits, PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { type DecodedText, type DecodeOptions, decodeText, decodeTextSync, fallbackOf } from "./encoding.js";
import type { PropertyFormat } from "./formats.js";
import { CHUNK_BYTES } from "./sizes.js";

/** Options of reading a file. */
export interface ReadOptions extends DecodeOptions {
  /** By default the file's name decides. Only `properties` may be Windows-1252 without saying so. */
  format?: PropertyFormat;
  limits?: Partial<Limits>;
  /** Gives the text to use in place of a file's, such as an editor's unsaved one, or `undefined` to read the file. */
  textOf?: (path: string) => string | undefined;
  /** @internal What has been read, by its path, so that no file is opened twice and its problems can be placed in it. */
  fileCache?: Map<string, { text: string; bytes?: Uint8Array }>;
}

const REASONS: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "There is no permission to read it.",
};

/** Reads a file, or a stream such as standard input, as text: within the size limit, and as UTF-8 unless it or the options tell otherwise. */
export async function readText(
  from: string | AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<DecodedText> {
  const file = typeof from === "string" ? from : undefined;
  try {
    const given = file === undefined ? undefined : givenText(file, options);
    if (given) return given;
    const bytes = new Bytes(options);
    const known = file === undefined ? undefined : options.fileCache?.get(file)?.bytes;
    const chunks = known ? [known] : typeof from === "string" ? chunksOf(from, bytes.limit) : from;
    for await (const chunk of chunks) bytes.add(chunk);
    const whole = bytes.join();
    const decoded = await decodeText(whole, {
      encoding: options.encoding,
      fallback: options.fallback ?? fallbackOf(file, options.format),
      onWarning: (warning) => options.onWarning?.(warning.with({ file })),
    });
    if (file !== undefined) options.fileCache?.set(file, { text: decoded.text, bytes: whole });
    return decoded;
  } catch (cause) {
    throw failure(cause, file);
  }
}

/** As `readText`, for a file in UTF-8, or in UTF-16 with a byte-order mark. */
export function readTextSync(file: string, options: ReadOptions): DecodedText {
  try {
    const given = givenText(file, options);
    if (given) return given;
    const bytes = new Bytes(options);
    for (const chunk of chunksOfSync(file, bytes.limit)) bytes.add(chunk);
    return decodeTextSync(bytes.join());
  } catch (cause) {
    throw failure(cause, file);
  }
}

function givenText(file: string, { textOf, fileCache, limits }: ReadOptions): DecodedText | undefined {
  const text = textOf?.(file);
  if (text === undefined) return undefined;
  checkSize(text.length, withDefaultLimits(limits).fileBytes);
  const decoded = { text: text.replace(/^\uFEFF/, ""), encoding: "utf-8", bom: text.startsWith("\uFEFF") };
  fileCache?.set(file, { text: decoded.text });
  return decoded;
}

/** Collects a file's bytes. A pipe or a device has no size to ask for beforehand. */
class Bytes {
  readonly limit: number;
  readonly #chunks: Uint8Array[] = [];
  #size = 0;

  constructor({ limits }: ReadOptions) {
    this.limit = withDefaultLimits(limits).fileBytes;
  }

  add(chunk: Uint8Array): void {
    this.#size += chunk.length;
    checkSize(this.#size, this.limit);
    this.#chunks.push(chunk);
  }

  join(): Buffer {
    const chunks = this.#chunks.splice(0);
    return chunks.length === 1 && Buffer.isBuffer(chunks[0]) ? chunks[0] : Buffer.concat(chunks);
  }
}

export function checkSize(size: number, limit: number): void {
  if (size > limit)
    throw new PropertyError(
      "LIMIT",
      `The input is larger than the fileBytes limit of ${limit}; raise limits.fileBytes if it is meant to be.`,
    );
}

/** A regular file comes in one piece, which spares a copy of it. */
const bufferFor = (sizeLeft: number, limit: number): Buffer =>
  Buffer.allocUnsafe(sizeLeft > 0 ? Math.min(sizeLeft, limit + 1) : CHUNK_BYTES);

/** Streams and `fs/promises` would add their load time to the command's start-up. */
export async function* chunksOf(path: string, limit: number): AsyncGenerator<Uint8Array> {
  const isStandardInput = path === "/dev/stdin";
  // A socket, which is what another Node process gives its child for a pipe, cannot be opened by its path.
  if (isStandardInput && fstatSync(0).isSocket()) return yield* process.stdin;
  const descriptor = await promisify(open)(path, "r");
  try {
    for (let { size } = fstatSync(descriptor); ; size = 0) {
      const buffer = bufferFor(size, limit);
      const { bytesRead } = await promisify(read)(descriptor, buffer, 0, buffer.length, null);
      if (!bytesRead) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    closeSync(descriptor);
  }
}

function* chunksOfSync(path: string, limit: number): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    for (let { size } = fstatSync(descriptor); ; size = 0) {
      const buffer = bufferFor(size, limit);
      const count = readSync(descriptor, buffer);
      if (!count) return;
      yield buffer.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function failure(cause: unknown, file: string | undefined): PropertyError {
  if (cause instanceof PropertyError) return cause.with({ file });
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new PropertyError("IO", REASONS[code] ?? `The input cannot be read (${message}).`, { file, cause });
}
