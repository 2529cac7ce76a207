import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHUNK_BYTES, LONG_BYTES } from "./sizes.js";

const LINE_FEED = 10;

/** Bytes that can be read any number of times. */
export interface StoredBytes {
  readonly size: number;
  /** A chunk is overwritten by the next. */
  chunks(): Iterable<Buffer>;
  close(): void;
}

/**
 * Keeps bytes for later: a few in memory, and many in a temporary file that has no name, so that nobody else
 * can open it and nothing is left behind. Where there is no room for that file, they stay in memory too.
 */
export class Spool implements StoredBytes {
  size = 0;
  #file: number | undefined;
  #sizeOfFile = 0;
  /** The blocks that the file did not take. */
  readonly #refused: Buffer[] = [];
  /** The latest bytes. Few large writes are much quicker than many small ones. */
  #block = Buffer.alloc(0);
  #used = 0;

  /** The caller may use the memory of `bytes` again. */
  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    for (let from = 0; from < bytes.length; ) {
      if (this.#used === this.#block.length) this.#makeRoom();
      const part = bytes.subarray(from, from + this.#block.length - this.#used);
      this.#block.set(part, this.#used);
      this.#used += part.length;
      from += part.length;
    }
  }

  *chunks(length = CHUNK_BYTES): Generator<Buffer> {
    if (this.#file !== undefined) yield* chunksIn(this.#file, this.#sizeOfFile, length);
    yield* this.#refused;
    yield this.#block.subarray(0, this.#used);
  }

  /** The bytes in large chunks, for writing them out. */
  [Symbol.iterator](): Iterator<Buffer> {
    return this.chunks(LONG_BYTES);
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #makeRoom(): void {
    if (this.#used < LONG_BYTES) {
      this.#block = Buffer.concat([this.#block], Math.min(this.size * 2, LONG_BYTES));
      return;
    }
    if (this.#refused.length || !this.#write(this.#block)) this.#refused.push(Buffer.from(this.#block));
    this.#used = 0;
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

/** The first `size` bytes of an open file or, without a size, those not read yet. A chunk is overwritten by the next. */
export function* chunksIn(descriptor: number, size?: number, length = CHUNK_BYTES): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(length);
  for (let position = 0; ; ) {
    const count =
      size === undefined
        ? readSync(descriptor, buffer)
        : readSync(descriptor, buffer, 0, Math.min(length, size - position), position);
    if (!count) return;
    // A chunk of whole lines leaves nothing to be joined to the next, which would copy that.
    const end = (size !== undefined && buffer.lastIndexOf(LINE_FEED, count - 1) + 1) || count;
    position += end;
    yield buffer.subarray(0, end);
  }
}
