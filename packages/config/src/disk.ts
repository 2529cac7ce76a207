import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { type ReadOptions, readText } from "@propertyhelper/property-files";
import type { SourceDisk } from "@propertyhelper/resolve";
import { statOf } from "./sources.js";

/** The disk for a syntax whose files name other files. No user has chosen those, so it waits for no pipe. */
export function diskOf(options: ReadOptions): SourceDisk {
  const listings = new Map<string, string[]>();
  return {
    resolve,
    list(folder) {
      if (!listings.has(folder)) listings.set(folder, filesIn(folder));
      return listings.get(folder) as string[];
    },
    async read(file) {
      const given = options.textOf?.(file);
      const stats = given === undefined ? statOf(file) : undefined;
      if (given === undefined && !stats) return undefined;
      if (stats && !stats.isFile() && !stats.isDirectory())
        throw new PropertyError("IO", "This is a pipe or a device; name a plain file.", { file });
      return (await readText(file, { ...options, textOf: () => given })).text;
    },
  };
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((it) => (it.isDirectory() ? [] : it.name));
  } catch {
    return [];
  }
}
