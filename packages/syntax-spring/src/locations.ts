import { readdirSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { PropertyFormat } from "@propertyhelper/property-files";
import type { FileToRead } from "./read-file.js";

/** The endings that Spring reads, the weakest first. */
const FORMATS = new Map<string, PropertyFormat>([
  [".yaml", "yaml"],
  [".yml", "yaml"],
  [".xml", "xml"],
  [".properties", "properties"],
]);

/** A file that Spring looks for, with and without a profile in its name. */
export interface Candidate extends Omit<FileToRead, "file"> {
  /** The path up to where `-PROFILE` goes. */
  stem: string;
  ending: string;
  /** The stem further along the classpath, which counts where this one has no file. */
  fallback?: string;
}

/** A file that exists. */
export interface FoundFile extends FileToRead {
  profile?: string;
}

/** The folders that a location may count from. */
export interface Bases {
  /** The importing file's own. */
  beside: string;
  /** For `classpath:`. The first that has a path gives it. */
  classpath: readonly string[];
  /** For `file:`: those that the application may run in. */
  working: readonly string[];
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** What is in a folder, by name. One that cannot be listed is empty to Spring. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The folders in a folder. Kubernetes keeps its own under names that start with `..`. */
export function foldersIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !name.startsWith(".."))
    .map((name) => join(folder, name))
    .filter((path) => statOf(path)?.isDirectory());
}

const inFolder = (folder: string, names: readonly string[]): Candidate[] =>
  names.flatMap((name) =>
    Array.from(FORMATS, ([ending, format]) => ({ stem: join(folder, name), ending, format })),
  );

/** The folders of a project that Maven and Gradle put on the classpath. */
const CLASSPATH =
  /[/\\](src[/\\][^/\\]+[/\\]resources|target[/\\](test-)?classes|build[/\\]resources[/\\][^/\\]+)$/;

/** The project's folder, if this one is on its classpath. */
export const moduleOf = (folder: string): string | undefined =>
  CLASSPATH.test(folder) ? resolve(folder, folder.replace(CLASSPATH, "") || sep) : undefined;

/** The folders that the application may run in, given the one that holds its files. It never runs in its classpath. */
export const workingFolders = (folder: string, cwd: string): string[] =>
  CLASSPATH.test(folder) ? [cwd, folder.replace(CLASSPATH, "")] : [folder, cwd];

/** Where Spring looks in the folder that it runs in, or in one of its classpath, the weakest first. */
export function standardCandidates(folder: string, names: readonly string[]): Candidate[] {
  const config = join(folder, "config");
  const inner = CLASSPATH.test(folder) ? [] : foldersIn(config);
  return [folder, config, ...inner].flatMap((it) => inFolder(it, names));
}

/** The folder that a file named by itself belongs to. */
export const rootOf = (file: string): string =>
  basename(dirname(file)) === "config" ? dirname(dirname(file)) : dirname(file);

/** The files that exist, the weakest first: the plain ones, and then those of each profile. */
export function filesOf(candidates: readonly Candidate[], profiles: readonly string[]): FoundFile[] {
  // A name that could lead out of the folder is no profile to Spring either.
  return [undefined, ...profiles.filter((profile) => !/[/\\]/.test(profile))].flatMap((profile) =>
    candidates.flatMap(({ stem, fallback, ending, ...how }) => {
      const file = (fallback ? [stem, fallback] : [stem])
        .map((it) => `${it}${profile ? `-${profile}` : ""}${ending}`)
        .find((it) => statOf(it)?.isFile());
      return file ? { ...how, profile, file } : [];
    }),
  );
}

/** The files that exist, plain or for any profile. */
export function allFilesOf(candidates: readonly Candidate[]): FoundFile[] {
  return candidates.flatMap((candidate) => {
    const { stem, fallback, ending } = candidate;
    const start = `${basename(stem)}-`;
    const profiles = (fallback ? [stem, fallback] : [stem])
      .flatMap((it) => namesIn(dirname(it)))
      .filter((name) => name.startsWith(start) && name.endsWith(ending))
      .flatMap((name) => name.slice(start.length, -ending.length) || []);
    return filesOf([candidate], [...new Set(profiles)]);
  });
}

/** One entry of `spring.config.import`. */
export interface Location {
  isOptional: boolean;
  /** Its prefix, such as `classpath:`, if it has one. */
  scheme: string;
  /** The rest, or `undefined` if it is no local file. */
  path: string | undefined;
}

export function parseLocation(text: string): Location {
  const [, optional, scheme = "", rest = ""] =
    /^(optional:)?(?:resource:)?([a-z][\w*-]+:)?(.*)$/is.exec(text) ?? [];
  const path = scheme === "file:" ? rest.replace(/^\/\/(?=\/)/, "") : rest;
  // Two slashes name another machine, which Windows would connect to.
  const isLocal = ["", "file:", "classpath:"].includes(scheme) && !/^[/\\]{2}/.test(path);
  return { isOptional: optional !== undefined, scheme, path: isLocal ? path : undefined };
}

/** What a local location may stand for, or `undefined` if Spring would not know how to read it. */
export function candidatesAt(
  scheme: string,
  written: string,
  bases: Bases,
  names: readonly string[],
): Candidate[] | undefined {
  const [, path = "", hints = ""] = /^(.*?)((?:\[[^[\]]*\]){0,2})$/s.exec(written) ?? [];
  const isFolder = /[/\\]$/.test(path);
  const paths = pathsOf(scheme, path, bases).flatMap((it) => {
    const [before = "", after] = it.split(/[/\\]\*(?=[/\\]|$)/);
    return after === undefined ? it : foldersIn(before).map((folder) => folder + after);
  });
  if (isFolder) return paths.flatMap((folder) => inFolder(folder, names));

  const hinted = /\[(?:extension=)?(\.\w+)\]/.exec(hints)?.[1];
  const encoding = /\[encoding=([\w-]+)\]/.exec(hints)?.[1];
  const ending = hinted ? "" : (/\.\w+$/.exec(path)?.[0] ?? "");
  const format = FORMATS.get((hinted ?? ending).toLowerCase());
  return (
    format && paths.map((it) => ({ stem: it.slice(0, it.length - ending.length), ending, format, encoding }))
  );
}

function pathsOf(scheme: string, path: string, { beside, classpath, working }: Bases): string[] {
  const firstOf = (paths: string[]): string[] => [paths.find(statOf) ?? (paths[0] as string)];
  const onClasspath = (rest: string): string[] => classpath.map((folder) => join(folder, rest));
  if (scheme === "classpath:") return firstOf(onClasspath(path));
  if (scheme) return firstOf(working.map((folder) => resolve(folder, path)));
  if (path.startsWith("/")) return [...onClasspath(path), path].filter(statOf).slice(0, 1);
  // What stands beside a file on the classpath may lie in any of its folders.
  const root = classpath.find((folder) => moduleOf(folder) && (beside + sep).startsWith(folder + sep));
  return root ? firstOf(onClasspath(join(relative(root, beside), path))) : [resolve(beside, path)];
}

/** Whether anything has the path of a candidate, be it only a pipe or a device, which is never read. */
export const isTaken = (candidates: readonly Candidate[]): boolean =>
  candidates.some(({ stem, ending }) => statOf(stem + ending));

/** Whether a location that ends in a slash is there, which is all that Spring asks of a folder. */
export const hasFolder = (candidates: readonly Candidate[]): boolean =>
  candidates.some(({ stem }) => statOf(dirname(stem)));
