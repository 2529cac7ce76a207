import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findConfig } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import type { OpenProject } from "../open-project.js";
import type { Problem } from "../problem.js";
import type { Access, Project } from "../project.js";
import { isInside, type Reach, Reader } from "../reader.js";
import { type Listing, list } from "./listing.js";
import { closed } from "./reopen.js";
import { Search, type SearchOptions } from "./search.js";
import { walk } from "./walk.js";

/** Options of `findProjects`. */
export interface FindOptions extends Access {
  /** Hears of each folder that cannot be read, and of each `.gitignore` that cannot be used. */
  onProblem?: (problem: Problem) => void;
  /** Hears of each folder that is searched, to show progress or to watch it. */
  onFolder?: (folder: string) => void;
}

/** Finds the projects in a folder and below it, or the project that claims a file. */
export async function findProjects(path: string, options: FindOptions = {}): Promise<Project[]> {
  return (await searchProjects(path, options)).map(closed);
}

/** As `findProjects`, for an analysis that follows at once and reads nothing again. */
export async function searchProjects(
  path: string,
  options: FindOptions & Reach & SearchOptions,
): Promise<OpenProject[]> {
  const { trusted, ignoresConfigs, onFolder, onProblem = () => {} } = options;
  const start = resolve(path);
  const isFolder = isFolderAt(start);
  const folder = isFolder ? start : dirname(start);
  const above = ignoresConfigs || (isFolder && !trusted) ? undefined : findConfig(folder);
  const root = isFolder || !above ? folder : dirname(above);
  const reader = new Reader(root, options);
  const listings: Listing[] = [];
  // The other files of a config may lie anywhere below it.
  for await (const listing of isFolder || above ? walk(root, reader, onProblem) : []) {
    listings.push(listing);
    onFolder?.(listing.folder);
  }
  if (!listings.some((it) => it.folder === folder)) listings.push(list(folder));
  for (const { folder: file, failure } of listings) {
    const message = `This folder cannot be read (${failure}), so nothing in it is checked.`;
    if (failure) onProblem({ level: "warning", code: "IO", message, file });
  }
  const projects = await new Search(reader, options).through(listings, above);
  return projects.filter(({ files }) => files.some((file) => isInside(file, start)));
}

function isFolderAt(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (cause) {
    throw new PropertyError("IO", "There is no such file or folder.", { file: path, cause });
  }
}
