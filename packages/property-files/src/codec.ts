/// <reference lib="es2024.string" />
import { Buffer, isAscii } from "node:buffer";
import { TextDecoder } from "node:util";
import { PropertyError } from "@propertyhelper/core";
import { LONG_BYTES } from "./sizes.js";

/** Decodes the chunks of one text in turn. If it is strict, it throws at bytes that the encoding does not have. */
export type Decoder = (chunk: Buffer, isLast: boolean) => string;

/** Turns the bytes of one encoding into text, and back. A byte-order mark is a character like any other. */
export interface Codec {
  decoder(isStrict: boolean): Decoder;
  /** The bytes are valid until the next call. A character that the encoding cannot hold is an error. */
  encode(text: string): Uint8Array;
}

/** As browsers do, iconv-lite takes these names for larger encodings, whose extra characters other programs would misread. */
const EXACT_NAMES: [RegExp, string][] = [
  [/^(us-?)?ascii$/, "cp20127"],
  [/^(iso[-_]?8859[-_]?1|latin-?1)$/, "cp28591"],
  [/^(iso[-_]?8859[-_]?9|latin-?5)$/, "cp28599"],
  [/^(iso[-_]?8859[-_]?11|tis-?620)$/, "cp28601"],
  [/^koi8-?u$/, "cp21866"],
];

/** The codec of an encoding. Only for UTF-8 is no library loaded. */
export async function codecFor(encoding: string): Promise<Codec> {
  if (encoding === "utf-8")
    return { decoder: (isStrict) => unicodeDecoder(encoding, isStrict), encode: utf8Encoder() };
  const iconv = await import("iconv-lite");
  const name = EXACT_NAMES.find(([names]) => names.test(encoding.toLowerCase()))?.[1] ?? encoding;
  if (!iconv.encodingExists(name)) {
    const reason = `The encoding "${encoding}" is unknown; name one such as utf-8 or windows-1252.`;
    throw new PropertyError("ENCODING", reason);
  }
  const writing = {
    addBOM: false,
    encodeLegacyChars: true,
    invalidCharHandler(): never {
      throw cannotHold(encoding);
    },
  };
  const codec: Codec = {
    decoder(isStrict) {
      const decoder = iconv.getDecoder(name, { fatal: isStrict, stripBOM: false });
      return (chunk, isLast) => decoder.write(chunk) + (isLast ? (decoder.end() ?? "") : "");
    },
    encode: (text) => iconv.encode(text, name, writing) as Uint8Array,
  };
  return name === "windows-1252" ? viaLatin1(codec) : codec;
}

/** Most text in Windows-1252 is the same in Latin-1, which Node converts several times as quickly. */
function viaLatin1({ decoder, encode }: Codec): Codec {
  const differs = /[\x80-\x9f\u0100-\uffff]/;
  return {
    decoder: (isStrict) => (chunk) => {
      const text = chunk.toString("latin1");
      return differs.test(text) ? decoder(isStrict)(chunk, true) : text;
    },
    encode: (text) => (differs.test(text) ? encode(text) : Buffer.from(text, "latin1")),
  };
}

/** Node's own decoder, for UTF-8 and UTF-16. */
export function unicodeDecoder(encoding: string, isStrict: boolean): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: isStrict, ignoreBOM: true });
  let followsAscii = true;
  return (chunk, isLast) => {
    // Latin-1 is many times quicker to decode, and for ASCII it is the same.
    const isPlain = encoding === "utf-8" && followsAscii && isAscii(chunk);
    followsAscii = isAscii(chunk.subarray(-1));
    return isPlain ? chunk.toString("latin1") : decoder.decode(chunk, { stream: !isLast });
  };
}

function utf8Encoder(): Codec["encode"] {
  let reused = Buffer.alloc(0);
  return (text) => {
    if (!text.isWellFormed()) throw cannotHold("utf-8");
    if (text.length > LONG_BYTES) return Buffer.from(text);
    // With room for the most that a text can take, three bytes a unit, writing it is several times quicker.
    if (reused.length < 3 * text.length) reused = Buffer.allocUnsafe(4 * text.length);
    return reused.subarray(0, reused.write(text));
  };
}

const cannotHold = (encoding: string): PropertyError =>
  new PropertyError("ENCODING", `The encoding ${encoding} cannot hold one of the characters.`);
