import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { Reader } from "../reader.js";

/** A folder, with the names of the files and the folders in it. */
export interface Listing {
  folder: string;
  names: string[];
  folders: string[];
  /** Why it cannot be read. */
  failure?: string;
}

/** The rules of one `.gitignore`, and the folder that they count from. */
type Rules = [folder: string, Ignore];

const NEVER_ENTERED = ["node_modules", ".git"];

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

/** A folder and those below it, each before its own, but for dependencies and what a `.gitignore` lists. */
export async function* walk(root: string, reader: Reader): AsyncGenerator<Listing> {
  const above: Rules[] = [];
  for (const folder of repositoryAbove(root)) above.push(await rulesIn(folder, reader));
  // A folder that the user names is wanted, though the repository around it ignores it.
  const isRootIgnored = above.length > 0 && isIgnored(root, above);
  const waiting: [string, Rules[]][] = [[root, isRootIgnored ? [] : above]];

  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [folder, outer] = next;
    const listing = list(folder);
    yield listing;
    const rules = listing.names.includes(".gitignore") ? [await rulesIn(folder, reader), ...outer] : outer;
    for (const name of listing.folders.toReversed()) {
      const path = join(folder, name);
      if (!NEVER_ENTERED.includes(name) && !isIgnored(path, rules)) waiting.push([path, rules]);
    }
  }
}

/** The folders above `folder` up to the top of its repository, the nearest first. */
function repositoryAbove(folder: string): string[] {
  const above: string[] = [];
  for (let it = folder; !existsSync(join(it, ".git")); it = dirname(it)) {
    if (dirname(it) === it) return [];
    above.push(dirname(it));
  }
  return above;
}

async function rulesIn(folder: string, reader: Reader): Promise<Rules> {
  const text = await reader.read(join(folder, ".gitignore")).catch(() => "");
  return [folder, ignore({ ignorecase: false, allowRelativePaths: true }).add(text)];
}

/** The nearest file with a word on it decides. */
function isIgnored(folder: string, rules: readonly Rules[]): boolean {
  for (const [base, patterns] of rules) {
    const { ignored, unignored } = patterns.test(`${relative(base, folder).replaceAll(sep, "/")}/`);
    if (ignored || unignored) return ignored;
  }
  return false;
}
