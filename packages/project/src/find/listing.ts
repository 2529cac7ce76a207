import { type Dirent, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** A folder, with the names of the files and the folders in it. */
export interface Listing {
  folder: string;
  names: string[];
  folders: string[];
  /** Why it cannot be read. */
  failure?: string;
}

/** What a folder holds, by name. As in git, a link to a folder is not followed. */
export function list(folder: string): Listing {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const names = entries.flatMap((it) => (countsAsFile(it, folder) ? it.name : []));
    return { folder, names, folders: entries.flatMap((it) => (it.isDirectory() ? it.name : [])) };
  } catch (error) {
    return { folder, names: [], folders: [], failure: (error as NodeJS.ErrnoException).code };
  }
}

/** Reading a pipe could wait for ever. A broken link counts, so that its reader says what is wrong. */
function countsAsFile(entry: Dirent, folder: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(join(folder, entry.name)).isFile() : entry.isFile();
  } catch {
    return true;
  }
}
