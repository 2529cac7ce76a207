import { closeSync, constants, openSync, readSync, type Stats, statSync } from "node:fs";
import { devNull } from "node:os";
import { type Limits, PropertyError } from "@propertyhelper/core";
import { type ReadOptions, readText } from "@propertyhelper/property-files";
import type { BuildOptions } from "../api/build.js";
import type { FileStats } from "../api/task.js";

/** How often a check looks at a folder. That takes about a second. */
const MOST_FOLDERS = 5000;

/** How many lines, tags and placeholders a check parses for one build. Each takes a kilobyte or more. */
const MOST_PARSED = 100_000;

const CHUNK = 2 ** 16;

/** A path's entry, or `undefined` where Java's `File.exists` would say no, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The files as the caller lets a build see them: some unsaved, and some not at all. */
export class FileAccess {
  /** The paths that have been read, each once. */
  readonly paths: string[] = [];
  readonly #known = new Set<string>();
  readonly #options: BuildOptions;
  readonly #limits: Limits;
  #folders = 0;
  readonly #counted = new Set<string>();
  #parsed = 0;

  constructor(options: BuildOptions, limits: Limits) {
    this.#options = options;
    this.#limits = limits;
  }

  /** Whether a path must be left alone. A pipe or a device might never end, and a check does not search the whole disk. */
  isWithheld(path: string): boolean {
    const { mayRead, onFail } = this.#options;
    if (mayRead && !mayRead(path)) return true;
    const stats = path === devNull ? undefined : statOf(path);
    if (stats?.isDirectory()) return Boolean(mayRead || onFail) && ++this.#folders > MOST_FOLDERS;
    return stats !== undefined && !stats.isFile();
  }

  stat(path: string): FileStats | undefined {
    const text = this.#options.textOf?.(path);
    const stats = statOf(path);
    if (text === undefined) return stats;
    const mtimeMs = stats?.mtimeMs ?? Date.now();
    return { size: Buffer.byteLength(text), mtimeMs, isFile: () => true, isDirectory: () => false };
  }

  /** Notes that a file is being read, and gives its unsaved text if it has one. */
  open(file: string): string | undefined {
    const { mayRead, textOf } = this.#options;
    if (mayRead && !mayRead(file))
      throw new PropertyError("IO", "The option mayRead does not allow reading this file.", { file });
    if (!this.#known.has(file)) this.paths.push(file);
    this.#known.add(file);
    const text = textOf?.(file);
    if (text !== undefined) this.checkSize(file, Buffer.byteLength(text));
    return text?.replace(/^\uFEFF/, "");
  }

  async readText(
    file: string,
    decoding: Pick<ReadOptions, "encoding" | "format" | "onWarning"> = {},
  ): Promise<string> {
    const unsaved = this.open(file);
    const { fileCache } = this.#options;
    const options = { ...decoding, limits: this.#limits, textOf: () => unsaved, fileCache };
    const { text } = await readText(file, options);
    this.countParsed(text, file);
    return text;
  }

  /** In a check, counts a text that is about to be parsed. */
  countParsed(text: string, file: string): void {
    if (!this.#options.onFail || this.#counted.has(text)) return;
    this.#counted.add(text);
    this.#parsed += text.split(/[\r\n<][\s<]*|\$\{/, MOST_PARSED + 1).length;
    if (this.#parsed <= MOST_PARSED) return;
    const reason = `With this file the build has over ${MOST_PARSED} lines, tags and placeholders, the limit of a check; list the build in a config's exclude.`;
    throw new PropertyError("LIMIT", reason, { file });
  }

  /** A file's bytes. One that the system makes up as it is read tells no size, and may wait or never end. */
  readBytes(file: string): Buffer {
    const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const chunks: Buffer[] = [];
      for (let size = 0; ; ) {
        const chunk = Buffer.allocUnsafe(CHUNK);
        const length = readSync(descriptor, chunk);
        if (!length) return Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, length));
        size += length;
        this.checkSize(file, size);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  checkSize(file: string, size: number): void {
    const limit = this.#limits.fileBytes;
    if (size <= limit) return;
    const reason = `The file is larger than the fileBytes limit of ${limit}. Raise limits.fileBytes to read it.`;
    throw new PropertyError("LIMIT", reason, { file });
  }
}
