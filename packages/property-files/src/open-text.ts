import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, type Stats, statSync } from "node:fs";
import { PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { decodeInPieces, type TextInPieces } from "./decode-pieces.js";
import { type DecodeOptions, decodeText, encoderFor } from "./encoding.js";
import { checkSize, chunksOf, failure, placing, type ReadOptions } from "./read-text.js";
import { LONG_BYTES } from "./sizes.js";
import { chunksIn, Spool, type StoredBytes } from "./spool.js";

/** A text that may be too long to hold. */
export interface OpenText extends TextInPieces {
  /** It is read anew for each pass. Otherwise it is one piece, in memory. */
  isLong: boolean;
  /** The bytes of some text in the same encoding, valid until the next call. A character that this cannot hold is an error. */
  encode(text: string): Uint8Array;
  close(): void;
}

/** As `readText`, with the same errors and warnings, but a long text stays on the disk. */
export async function openText(
  from: string | AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<OpenText> {
  const file = typeof from === "string" ? from : undefined;
  let bytes: StoredBytes | undefined;
  try {
    bytes = await store(from, withDefaultLimits(options.limits).fileBytes);
    const long = bytes.size > LONG_BYTES ? await decodeInPieces(bytes, options) : undefined;
    const text = long ?? (await decodeWhole(bytes, placing(options, file)));
    const encode = await encoderFor(text.encoding);
    if (!long) bytes.close();
    return {
      ...text,
      isLong: Boolean(long),
      encode,
      close: () => bytes?.close(),
    };
  } catch (cause) {
    bytes?.close();
    throw failure(cause, file);
  }
}

/** The encoding can depend on the last byte, so a pipe is read to its end, and kept. */
async function store(from: string | AsyncIterable<Uint8Array>, limit: number): Promise<StoredBytes> {
  if (typeof from === "string" && isLongFile(statSync(from))) return openInPlace(from, limit);
  const spool = new Spool();
  try {
    for await (const chunk of typeof from === "string" ? chunksOf(from, limit) : bypassed(from)) {
      checkSize(spool.size + chunk.length, limit);
      spool.add(chunk);
    }
    return spool;
  } catch (error) {
    spool.close();
    throw error;
  }
}

const isLongFile = (stats: Stats): boolean => stats.isFile() && stats.size > LONG_BYTES;

/** Where standard input is a file, its descriptor is much quicker to read than its stream. */
function bypassed(stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
  const { fd, bytesRead } = stream as { fd?: unknown; bytesRead?: number };
  return fd === 0 && bytesRead === 0 && isLongFile(fstatSync(fd)) ? chunksIn(fd) : stream;
}

function openInPlace(file: string, limit: number): StoredBytes {
  const { size, mtimeMs } = statSync(file);
  checkSize(size, limit);
  const descriptor = openSync(file, "r");
  let isOpen = true;
  return {
    size,
    *chunks() {
      try {
        yield* chunksIn(descriptor, size);
      } catch (cause) {
        throw failure(cause, file);
      }
      const now = fstatSync(descriptor);
      if (now.size === size && now.mtimeMs === mtimeMs) return;
      throw new PropertyError("IO", "The file changed while it was read. Run the command again.", { file });
    },
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}

async function decodeWhole(bytes: StoredBytes, options: DecodeOptions): Promise<TextInPieces> {
  const whole = Buffer.allocUnsafe(bytes.size);
  let length = 0;
  for (const chunk of bytes.chunks()) length += chunk.copy(whole, length);
  const { text, encoding, bom } = await decodeText(whole, options);
  return { encoding, bom, pieces: () => [text] };
}
