import { type Buffer, isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { type Codec, codecFor, unicodeDecoder } from "./codec.js";
import { formatOfName, type PropertyFormat } from "./formats.js";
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
  /** The encoding of a text with no byte-order mark. By default it is the XML declaration's, or else UTF-8. */
  encoding?: string;
  /** Hears when a `.properties` file is not UTF-8, and does not look like Windows-1252 either. */
  onWarning?: (warning: PropertyError) => void;
  /** @internal The encoding of bytes that turn out not to be UTF-8. Without one they are refused. */
  fallback?: string;
}

/** The byte-order marks, and the start of an XML declaration that has none. */
const SIGNATURES: [encoding: string, starts: string[]][] = [
  ["utf-8", ["\xef\xbb\xbf"]],
  ["utf-32le", ["\xff\xfe\0\0"]],
  ["utf-32be", ["\0\0\xfe\xff"]],
  ["utf-16le", ["\xff\xfe", "<\0?\0"]],
  ["utf-16be", ["\xfe\xff", "\0<\0?"]],
];

/** How much of a file's start can tell its encoding. */
export const HEAD_BYTES = 1024;

/** Java reads `.properties` that are not UTF-8 as Latin-1. Windows-1252 is that, with letters in place of controls. */
export function fallbackOf(
  file = "",
  format: PropertyFormat | undefined = formatOfName(basename(file)),
): string | undefined {
  return format === "properties" ? "windows-1252" : undefined;
}

/** The encoding that a file's first bytes tell, or that the user has `named`. */
export function statedEncoding(bytes: Buffer, named?: string): string | undefined {
  const head = bytes.toString("latin1", 0, HEAD_BYTES);
  const signed = SIGNATURES.find(([, starts]) => starts.some((start) => head.startsWith(start)))?.[0];
  // A declaration that could be read byte by byte is not in the UTF-16 that it may claim.
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf-?(?:16|32))([\w.:-]+)["']/i.exec(head)?.[1];
  return (signed ?? (named || declared))
    ?.toLowerCase()
    .replace(/^utf8$/, "utf-8")
    .replace(/^utf-?(16|32)$/, head.startsWith("\0") ? "utf-$1be" : "utf-$1le");
}

/** Decodes bytes, refusing binary data and bytes that the encoding does not have. */
export async function decodeText(
  bytes: Buffer,
  { encoding: named, fallback, onWarning }: DecodeOptions,
): Promise<DecodedText> {
  const stated = statedEncoding(bytes, named);
  const encoding = stated ?? (fallback && !isUtf8(bytes) ? fallback : "utf-8");
  const advice = stated && !named ? "" : ", or name its encoding with --encoding or that option";
  const decoded = decodeWith((await codecFor(encoding)).decoder, encoding, bytes, advice);
  // Western text hardly has three accented letters in a row, or a pair that spells one in UTF-8.
  const odd =
    !stated && encoding === "windows-1252" ? decoded.text.search(/[^\0-~]{3}|[\xc2\xc3][^\0-~]/) : -1;
  if (odd >= 0) {
    const reason =
      "This is not UTF-8, and looks odd as Windows-1252; name its encoding with --encoding or that option.";
    onWarning?.(new PropertyError("ENCODING", reason, new SourceText(decoded.text).positionAt(odd)));
  }
  return decoded;
}

/** As `decodeText`, for UTF-8 and for UTF-16 with a byte-order mark, which need no library. */
export function decodeTextSync(bytes: Buffer): DecodedText {
  const encoding = statedEncoding(bytes) ?? "utf-8";
  if (!/^utf-(8|16)/.test(encoding))
    throw new PropertyError("ENCODING", `This is ${encoding}; save the file as UTF-8.`);
  return decodeWith((isStrict) => unicodeDecoder(encoding, isStrict), encoding, bytes, "");
}

function decodeWith(decoder: Codec["decoder"], encoding: string, bytes: Buffer, advice: string): DecodedText {
  let whole: string;
  let invalidAt = -1;
  try {
    whole = decoder(true)(bytes, true);
  } catch {
    whole = decoder(false)(bytes, true);
    invalidAt = whole.indexOf("\uFFFD");
  }
  if (whole.startsWith("\0GITCRYPT"))
    throw new PropertyError("ENCRYPTED", 'This file is encrypted; run "git-crypt unlock" to read it.');
  if (whole.includes("\0"))
    throw new PropertyError(
      "BINARY",
      `This is a binary file, or UTF-16 with no byte-order mark; save text as UTF-8${advice}.`,
    );
  if (invalidAt >= 0) {
    const { line } = new SourceText(whole).positionAt(invalidAt);
    throw new PropertyError(
      "ENCODING",
      `The bytes are not valid ${encoding}; save the file as UTF-8${advice}.`,
      { line },
    );
  }
  const bom = whole.startsWith("\uFEFF");
  return { text: bom ? whole.slice(1) : whole, encoding, bom };
}

/** The bytes of a text in the form that it was read in. A character that the encoding cannot hold is an error. */
export async function encodeText({ text, encoding, bom }: DecodedText): Promise<Uint8Array> {
  return (await codecFor(encoding)).encode(bom ? `\uFEFF${text}` : text);
}
