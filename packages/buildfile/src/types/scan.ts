import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fitsSegment } from "../ant/globs.js";
import type { FileStats } from "../api/task.js";

/** What to look for. */
export interface Scan {
  include: string[];
  exclude: string[];
  caseSensitive: boolean;
  followLinks: boolean;
  wantsFolders: boolean;
  stat(path: string): FileStats | undefined;
  mayEnter(folder: string): boolean;
  /** Hears of a link that leads back to a folder above it, which is not followed. */
  onLoop(): void;
}

/** The rest of a pattern that a path has yet to match. */
type Pattern = { segment: string; next: Pattern } | undefined;

/** The relative paths below `root` that match, in Ant's order. Folders that cannot hold a match are not entered. */
export function scan(root: string, options: Scan): string[] {
  const found: string[] = [];
  const fold = (text: string): string => (options.caseSensitive ? text : text.toLowerCase());
  const compile = (patterns: string[]): Set<Pattern> => close(patterns.map(fold).map(parse));

  function visit(path: string, include: Set<Pattern>, exclude: Set<Pattern>, above: string[]): void {
    const isMatch = (included: Set<Pattern>, excluded: Set<Pattern>): boolean =>
      included.has(undefined) && !excluded.has(undefined);
    const real = realpathSync(join(root, path));
    if (above.includes(real)) {
      options.onLoop();
      return;
    }
    if (options.wantsFolders && isMatch(include, exclude)) found.push(path);
    if (![...include].some(Boolean) || [...exclude].some((it) => it?.segment === "**" && !it.next)) return;

    for (const entry of options.mayEnter(join(root, path)) ? entriesOf(real) : []) {
      if (entry.isSymbolicLink() && !options.followLinks) continue;
      const name = fold(entry.name);
      const [included, excluded] = [advance(include, name), advance(exclude, name)];
      const kind = entry.isSymbolicLink() ? options.stat(join(real, entry.name)) : entry;
      if (kind?.isDirectory()) visit(join(path, entry.name), included, excluded, [...above, real]);
      else if (!options.wantsFolders && isMatch(included, excluded)) found.push(join(path, entry.name));
    }
  }

  visit("", compile(options.include.length ? options.include : ["**"]), compile(options.exclude), []);
  return found.sort();
}

/** Ant passes over a folder that it may not read. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function parse(pattern: string): Pattern {
  // An absolute pattern matches no relative path.
  if (/^[\\/]/.test(pattern)) return { segment: "", next: undefined };
  const segments = pattern.replace(/[\\/]$/, "/**").split(/[\\/]+/);
  return segments.reduceRight<Pattern>((next, segment) => ({ segment, next }), undefined);
}

/** Adds what follows each `**`, which may match no folder at all. */
function close(patterns: Pattern[]): Set<Pattern> {
  const states = new Set(patterns);
  for (const state of states) if (state?.segment === "**") states.add(state.next);
  return states;
}

function advance(states: Set<Pattern>, name: string): Set<Pattern> {
  return close(
    [...states].flatMap((state) =>
      state?.segment === "**" ? [state] : state && fitsSegment(name, state.segment) ? [state.next] : [],
    ),
  );
}
