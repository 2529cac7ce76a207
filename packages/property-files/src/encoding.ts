import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { PropertyError } from "@propertyhelper/core";
import { LONG_BYTES } from "./sizes.js";
import { SourceText } from "./source-text.js";

/** A file's text, and how to write it back the same way. */
export interface DecodedText {
  text: string;
  encoding: string;
  /** Whether a byte-order mark came before the text. */
  bom: boolean;
}

/** How bytes become text. */
export interface DecodeOptions {
  /** Forces an encoding. By default it is the byte-order mark's or XML's, else UTF-8 if valid, else Windows-1252. */
  encoding?: string;
  /** Hears when Windows-1252 was assumed but the bytes do not look like it. */
  onWarning?: (warning: PropertyError) => void;
}

/** Turns the bytes of one encoding into text, and back. */
export interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const MARKS: [string, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Windows-1252 from 0x80 to 0x9f. Its five gaps keep their numbers, so that any bytes survive a round trip. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-8 that is found to be plain ASCII, which is quicker to decode. */
const ASCII = "ascii as utf-8";

/** The common encodings, which need no tables loaded. */
const CODECS = new Map<string, Codec>([
  ["utf-8", { decode: (bytes) => bytes.toString(), encode: (text) => Buffer.from(text) }],
  [ASCII, { decode: (bytes) => bytes.toString("latin1"), encode: (text) => Buffer.from(text) }],
  [
    "utf-16le",
    { decode: (bytes) => bytes.toString("utf16le"), encode: (text) => Buffer.from(text, "utf16le") },
  ],
  [
    "utf-16be",
    {
      decode: (bytes) =>
        Buffer.from(bytes.subarray(0, bytes.length & ~1))
          .swap16()
          .toString("utf16le"),
      encode: (text) => Buffer.from(text, "utf16le").swap16(),
    },
  ],
  [
    "windows-1252",
    {
      decode: (bytes) =>
        bytes
          .toString("latin1")
          .replace(/[\x80-\x9f]/g, (it) => WINDOWS_1252.charAt(it.charCodeAt(0) - 0x80)),
      encode: (text) =>
        Buffer.from(
          text.replace(/[\u0100-\uffff]/g, (it) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(it))),
          "latin1",
        ),
    },
  ],
]);

export async function codecFor(encoding: string): Promise<Codec> {
  const codec = CODECS.get(encoding);
  if (codec) return codec;
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding))
    throw new PropertyError(
      "ENCODING",
      `The text cannot be read or written in the unknown encoding "${encoding}"; name one such as utf-8 or windows-1252.`,
    );
  return {
    decode: (bytes) => iconv.decode(bytes, encoding, { stripBOM: false }),
    encode: (text) => iconv.encode(text, encoding, { addBOM: false }),
  };
}

/** How much of a file's start can tell its encoding. */
export const HEAD_BYTES = 1024;

/** The encoding that the options name, or that shows in the first `bytes` of a file of this size. */
export function statedEncoding(bytes: Buffer, size: number, options: DecodeOptions): string | undefined {
  const forced = options.encoding?.toLowerCase().replace(/^utf-?(16|32)$/, "");
  if (forced) return forced;
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[0];
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.toString("latin1", 0, HEAD_BYTES);
  const pairs = size % 2 === 0 && head.includes("\0") ? (head.match(/../gs) ?? []) : [];
  const isMostly = (ascii: RegExp): boolean =>
    pairs.filter((pair) => ascii.test(pair)).length > pairs.length / 2;
  if (isMostly(/^[\s!-~]\0/)) return "utf-16le";
  if (isMostly(/^\0[\s!-~]/)) return "utf-16be";
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1]?.toLowerCase();
  // A declaration that could be read byte by byte is not in the UTF-16 that it may claim.
  return declared && !/^utf-?(16|32)/.test(declared) ? declared : undefined;
}

function detect(bytes: Buffer, options: DecodeOptions = {}): string {
  const stated = statedEncoding(bytes, bytes.length, options);
  return stated ?? (isAscii(bytes) ? ASCII : isUtf8(bytes) ? "utf-8" : "windows-1252");
}

/** Decodes bytes, refusing binary data and bytes that the encoding does not have. */
export async function decodeText(bytes: Buffer, options: DecodeOptions): Promise<DecodedText> {
  const encoding = detect(bytes, options);
  return decodeWith(await codecFor(encoding), encoding, bytes, options);
}

/** As `decodeText`, for the encodings that need no library. */
export function decodeTextSync(bytes: Buffer, options: DecodeOptions): DecodedText {
  const encoding = detect(bytes);
  const codec = CODECS.get(encoding);
  if (!codec) throw new PropertyError("ENCODING", `This is ${encoding}; save the file as UTF-8.`);
  return decodeWith(codec, encoding, bytes, options);
}

export function decodeWith(
  codec: Codec,
  encoding: string,
  bytes: Buffer,
  options: DecodeOptions,
): DecodedText {
  const whole = codec.decode(bytes);
  if (whole.includes("\0")) throw new PropertyError("BINARY", "This is a binary file, not text.");
  const replaced = whole.indexOf("\uFFFD");
  const isCutShort = encoding.startsWith("utf-16") && bytes.length % 2 === 1;
  if (isCutShort || (replaced >= 0 && !codec.encode(whole).equals(bytes))) {
    const { line } = new SourceText(whole).positionAt(replaced < 0 ? whole.length : replaced);
    throw new PropertyError("ENCODING", `The bytes are not valid ${encoding}; save the file as UTF-8.`, {
      line,
    });
  }
  // Western text hardly has three accented letters in a row, or a pair that spells one in UTF-8.
  const odd =
    options.encoding || encoding !== "windows-1252"
      ? -1
      : bytes.toString("latin1").search(/[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]/);
  if (odd >= 0) {
    const reason =
      "This is not UTF-8, and looks odd as Windows-1252; name its encoding with --encoding or that option.";
    options.onWarning?.(new PropertyError("ENCODING", reason, new SourceText(whole).positionAt(odd)));
  }
  const bom = whole.startsWith("\uFEFF");
  return { text: bom ? whole.slice(1) : whole, encoding: encoding === ASCII ? "utf-8" : encoding, bom };
}

/** The bytes of a text in the form that it was read in. A character that the encoding cannot hold is an error. */
export async function encodeText({ text, encoding, bom }: DecodedText): Promise<Uint8Array> {
  return encodeWith(await codecFor(encoding), encoding, bom ? `\uFEFF${text}` : text);
}

/** As `encodeText`, for one piece after another. Each may overwrite the bytes of the one before. */
export async function encoderFor(encoding: string): Promise<(piece: string) => Uint8Array> {
  const codec = await codecFor(encoding);
  let reused = Buffer.alloc(0);
  // With room for the most that a text can take, three bytes a unit, writing it is several times quicker.
  const encode = (text: string): Buffer => {
    if (encoding !== "utf-8" || text.length > LONG_BYTES) return codec.encode(text);
    if (reused.length < 3 * text.length) reused = Buffer.allocUnsafe(4 * text.length);
    return reused.subarray(0, reused.write(text));
  };
  return (piece) => encodeWith({ decode: codec.decode, encode }, encoding, piece);
}

function encodeWith(codec: Codec, encoding: string, text: string): Uint8Array {
  const bytes = codec.encode(text);
  // UTF-8 holds everything but half a surrogate pair, which becomes U+FFFD. Looking for that is quicker than decoding.
  const isSafe = encoding === "utf-8" && (bytes.length === text.length || !bytes.includes("\uFFFD"));
  if (isSafe || codec.decode(bytes) === text) return bytes;
  throw new PropertyError("ENCODING", `The encoding ${encoding} cannot hold one of the characters.`);
}
