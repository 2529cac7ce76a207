import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";

const DIRECTORY_HEADER = { signature: 0x02014b50, length: 46 };
const FILE_HEADER_LENGTH = 30;

/** The text of one small entry of a zip file, or `undefined` if that cannot be had. */
export function zipEntry(path: string, name: string): string | undefined {
  try {
    const zip = readFileSync(path);
    // The directory comes last, and an entry's name right after its header.
    const header = zip.lastIndexOf(name) - DIRECTORY_HEADER.length;
    if (zip.readUInt32LE(header) !== DIRECTORY_HEADER.signature) return undefined;
    const file = zip.readUInt32LE(header + 42);
    const start = file + FILE_HEADER_LENGTH + zip.readUInt16LE(file + 26) + zip.readUInt16LE(file + 28);
    const data = zip.subarray(start, start + zip.readUInt32LE(header + 20));
    const isStored = zip.readUInt16LE(header + 10) === 0;
    return String(isStored ? data : inflateRawSync(data, { maxOutputLength: 2 ** 16 }));
  } catch {
    return undefined;
  }
}
