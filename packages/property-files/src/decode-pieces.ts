import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { PropertyError } from "@propertyhelper/core";
import {
  type Codec,
  codecFor,
  type DecodeOptions,
  decodeWith,
  HEAD_BYTES,
  statedEncoding,
} from "./encoding.js";
import type { StoredBytes } from "./spool.js";

/** A text that is decoded as it is read. */
export interface TextInPieces {
  encoding: string;
  bom: boolean;
  /** Gives the text from its start, each time that it is called. */
  pieces(): Iterable<string>;
}

/** Tells how many bytes at the end of a chunk belong with the next. */
type Remainder = (chunk: Buffer) => number;

const UTF_8 = /^utf-?8$/;

/** The encodings in which a character's bytes can be told without reading all that comes before. */
const REMAINDERS: [RegExp, Remainder][] = [
  [UTF_8, endOf(/(?:[\xc0-\xff]|[\xe0-\xff][\x80-\xbf]|[\xf0-\xff][\x80-\xbf]{2})$/)],
  [/^utf-?16[lb]e$/, (chunk) => chunk.length % 2],
  [/^utf-?32[lb]e$/, (chunk) => chunk.length % 4],
  // Whether it looks odd shows in up to three accented letters in a row.
  [/^windows-1252$/, endOf(/(?<![\x80-\xff])[\x80-\xff]{1,2}$/)],
  [/^(iso-?8859-\d+|latin\d|(windows-|cp)125\d|koi8-[ru]|(us-)?ascii)$/, () => 0],
];

function endOf(pattern: RegExp): Remainder {
  return (chunk) => pattern.exec(chunk.toString("latin1", Math.max(0, chunk.length - 3)))?.[0].length ?? 0;
}

/**
 * Reads the bytes through to find their encoding. It gives nothing if that cannot be cut, or if the bytes deserve an
 * error or a warning, for which the whole text is decoded.
 */
export async function decodeInPieces(
  bytes: StoredBytes,
  options: DecodeOptions,
): Promise<TextInPieces | undefined> {
  const head = headOf(bytes);
  const stated = statedEncoding(head, bytes.size, options);
  for (const encoding of stated ? [stated] : ["utf-8", "windows-1252"]) {
    const remainder = REMAINDERS.find(([names]) => names.test(encoding))?.[1];
    if (!remainder) return undefined;
    const codec = await codecFor(encoding);
    if (!every(align(bytes, remainder), (chunk) => isFlawless(chunk, codec, encoding, options))) continue;

    const bom = codec.decode(head).startsWith("\uFEFF");
    return { encoding, bom, pieces: () => decode(align(bytes, remainder), codec, encoding, bom) };
  }
  return undefined;
}

function* decode(chunks: Iterable<Buffer>, codec: Codec, encoding: string, bom: boolean): Generator<string> {
  let skipped = bom ? 1 : 0;
  for (const chunk of chunks) {
    // Latin-1 is quicker to decode, and for ASCII it is the same.
    const text = UTF_8.test(encoding) && isAscii(chunk) ? chunk.toString("latin1") : codec.decode(chunk);
    yield text.slice(skipped);
    skipped = 0;
  }
}

function headOf(bytes: StoredBytes): Buffer {
  let head = Buffer.alloc(0);
  for (const chunk of bytes.chunks()) {
    head = Buffer.concat([head, chunk]);
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

/** The bytes in chunks of whole characters, none of them empty. */
function* align(bytes: StoredBytes, remainder: Remainder): Generator<Buffer> {
  let carried = Buffer.alloc(0);
  for (const next of bytes.chunks()) {
    const chunk = carried.length ? Buffer.concat([carried, next]) : next;
    const end = chunk.length - remainder(chunk);
    carried = Buffer.from(chunk.subarray(end));
    if (end) yield chunk.subarray(0, end);
  }
  if (carried.length) yield carried;
}

function every(chunks: Iterable<Buffer>, test: (chunk: Buffer) => boolean): boolean {
  for (const chunk of chunks) if (!test(chunk)) return false;
  return true;
}

function isFlawless(chunk: Buffer, codec: Codec, encoding: string, options: DecodeOptions): boolean {
  if (UTF_8.test(encoding)) return isUtf8(chunk) && !chunk.includes(0);
  let isOdd = false;
  try {
    decodeWith(codec, encoding, chunk, { encoding: options.encoding, onWarning: () => (isOdd = true) });
  } catch (error) {
    if (error instanceof PropertyError) return false;
    throw error;
  }
  return !isOdd;
}
