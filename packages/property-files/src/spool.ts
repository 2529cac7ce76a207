import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHUNK_BYTES, LONG_BYTES } from "./sizes.js";

/** Bytes that can be read any number of times. */
export interface StoredBytes {
  readonly size: number;
  /** A chunk is overwritten by the next. */
  chunks(): Iterable<Buffer>;
  close(): void;
}

/**
 * Keeps bytes for later: the first in memory, and the rest in a temporary file that has no name, so that nobody else
 * can open it and nothing is left behind. Where there is no room for that file, they stay in memory too.
 */
export class Spool implements StoredBytes {
  size = 0;
  readonly #head: Buffer[] = [];
  readonly #tail: Buffer[] = [];
  #file: number | undefined;
  #sizeOfFile = 0;

  /** The caller may use the memory of `bytes` again. */
  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.size <= LONG_BYTES) this.#head.push(Buffer.from(bytes));
    else if (this.#tail.length || !this.#write(bytes)) this.#tail.push(Buffer.from(bytes));
  }

  *chunks(): Generator<Buffer> {
    yield* this.#head;
    if (this.#file !== undefined) yield* chunksAt(this.#file, this.#sizeOfFile);
    yield* this.#tail;
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #write(bytes: Uint8Array): boolean {
    try {
      this.#file ??= openNameless();
      if (writeSync(this.#file, bytes) < bytes.length) return false;
    } catch {
      return false;
    }
    this.#sizeOfFile += bytes.length;
    return true;
  }
}

function openNameless(): number {
  const path = join(tmpdir(), `propertyhelper-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

/** The first `size` bytes of an open file. A chunk is overwritten by the next. */
export function* chunksAt(descriptor: number, size: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0; position < size; ) {
    const count = readSync(descriptor, buffer, 0, Math.min(buffer.length, size - position), position);
    if (!count) return;
    position += count;
    yield buffer.subarray(0, count);
  }
}
