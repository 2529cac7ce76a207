import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, type Stats, statSync } from "node:fs";
import { PropertyError, withDefaultLimits } from "@propertyhelper/core";
import { type Codec, codecFor } from "./codec.js";
import { type DecodeOptions, decodeText, fallbackOf, HEAD_BYTES, statedEncoding } from "./encoding.js";
import { checkSize, chunksOf, failure, type ReadOptions } from "./read-text.js";
import { LONG_BYTES } from "./sizes.js";
import { chunksIn, Spool, type StoredBytes } from "./spool.js";

/** A text that is decoded as it is read. */
interface TextInPieces {
  encoding: string;
  bom: boolean;
  /** Gives the text from its start, each time that it is called. */
  pieces(): Iterable<string>;
}

/** A text that may be too long to hold. */
export interface OpenText extends TextInPieces {
  /** It is read anew for each pass. Otherwise it is one piece, in memory. */
  isLong: boolean;
  /** The bytes of some text in the same encoding, valid until the next call. A character that this cannot hold is an error. */
  encode(text: string): Uint8Array;
  close(): void;
}

/** As `readText`, with the same errors, but a long text stays on the disk. */
export async function openText(
  from: string | AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<OpenText> {
  const file = typeof from === "string" ? from : undefined;
  let bytes: StoredBytes | undefined;
  try {
    bytes = await store(from, withDefaultLimits(options.limits).fileBytes);
    const decoding = { encoding: options.encoding, fallback: fallbackOf(file) };
    const long = bytes.size > LONG_BYTES ? await decodeInPieces(bytes, decoding) : undefined;
    const text = long ?? (await decodeWhole(bytes, decoding));
    const { encode } = await codecFor(text.encoding);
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

/** A text is read more than once, so a pipe is read to its end, and kept. */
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

/** Reads the bytes through. It gives nothing if they deserve an error, which the whole text can place. */
async function decodeInPieces(bytes: StoredBytes, options: DecodeOptions): Promise<TextInPieces | undefined> {
  const head = firstBytes(bytes, HEAD_BYTES);
  const stated = statedEncoding(head, options.encoding);
  for (const encoding of stated ? [stated] : ["utf-8", options.fallback]) {
    // What these write for a character depends on the one before it.
    if (!encoding || /2022|utf-?7/.test(encoding)) break;
    const codec = await codecFor(encoding);
    if (!isText(piecesOf(bytes, codec, false))) continue;
    const bom = codec.decoder(false)(head, false).startsWith("\uFEFF");
    return { encoding, bom, pieces: () => piecesOf(bytes, codec, bom) };
  }
  return undefined;
}

function* piecesOf(bytes: StoredBytes, codec: Codec, bom: boolean): Generator<string> {
  const decode = codec.decoder(true);
  let [bytesLeft, skipped] = [bytes.size, Number(bom)];
  for (const chunk of bytes.chunks()) {
    bytesLeft -= chunk.length;
    const piece = decode(chunk, bytesLeft === 0);
    if (!piece) continue;
    yield piece.slice(skipped);
    skipped = 0;
  }
}

function isText(pieces: Iterable<string>): boolean {
  try {
    for (const piece of pieces) if (piece.includes("\0")) return false;
    return true;
  } catch (error) {
    if (error instanceof PropertyError) throw error;
    return false;
  }
}

async function decodeWhole(bytes: StoredBytes, options: DecodeOptions): Promise<TextInPieces> {
  const { text, encoding, bom } = await decodeText(firstBytes(bytes, bytes.size), options);
  return { encoding, bom, pieces: () => [text] };
}

function firstBytes(bytes: StoredBytes, count: number): Buffer {
  const first = Buffer.allocUnsafe(count);
  let length = 0;
  for (const chunk of bytes.chunks()) {
    length += chunk.copy(first, length);
    if (length === count) break;
  }
  return first.subarray(0, length);
}
