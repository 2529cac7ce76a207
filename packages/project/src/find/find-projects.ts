import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { configIn, findConfig, type PreparedConfig } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import type { Syntax } from "@propertyhelper/resolve";
import type { Problem } from "../problem.js";
import type { Access, Project } from "../project.js";
import { isInside, Reader } from "../reader.js";
import { claimsIn, filesOf, prepare } from "./claims.js";
import { sourcesOf, templateTest } from "./configured.js";
import { type Listing, list, walk } from "./walk.js";

/** The syntaxes that claim files with no config. A file belongs to the first that claims it. */
const UNASKED = ["compose", "dotenv", "spring", "ant"];

/** Options of `findProjects`. */
export interface FindOptions extends Access {
  /** Hears of each folder that cannot be read. */
  onProblem?: (problem: Problem) => void;
  /** Hears of each folder that is searched, to show progress or to watch it. */
  onFolder?: (folder: string) => void;
}

/** Finds the projects in a folder and below it, or the project that a file belongs to. */
export async function findProjects(path: string, options: FindOptions = {}): Promise<Project[]> {
  const start = resolve(path);
  const isFolder = isFolderAt(start);
  const folder = isFolder ? start : dirname(start);
  const above = isFolder && !options.trusted ? undefined : findConfig(folder);
  const root = isFolder || !above ? folder : dirname(above);
  const reader = new Reader(root, options);
  const listings: Listing[] = [];
  // The other files of a config may lie anywhere below it.
  for await (const listing of isFolder || above ? walk(root, reader) : []) {
    listings.push(listing);
    options.onFolder?.(listing.folder);
  }
  if (!listings.some((it) => it.folder === folder)) listings.push(list(folder));
  for (const { folder: file, failure } of listings) {
    const message = `This folder cannot be read (${failure}), so nothing in it is checked.`;
    if (failure) options.onProblem?.({ level: "warning", code: "IO", message, file });
  }
  const projects = await new Search(root, reader).through(listings, above);
  return projects.filter(({ files }) => files.some((file) => isInside(file, start)));
}

function isFolderAt(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (cause) {
    throw new PropertyError("IO", "There is no such file or folder.", { file: path, cause });
  }
}

/** A config, and the project of what it names. It is not `prepared` if it cannot be loaded, which its check will say. */
interface Configured {
  project: Project;
  prepared?: PreparedConfig;
}

/** Gives each file to one project. */
class Search {
  readonly #root: string;
  readonly #reader: Reader;
  readonly #projects = new Map<string, Project>();
  readonly #owners = new Map<string, Project>();

  constructor(root: string, reader: Reader) {
    this.#root = root;
    this.#reader = reader;
  }

  async through(listings: readonly Listing[], above: string | undefined): Promise<Project[]> {
    const outermost = above === undefined ? undefined : await this.#addConfig(above, listings);
    const nearest = new Map<string, Configured | undefined>();
    for (const { folder, names } of listings) {
      const path = names.some((it) => /^(package\.json$|propertyhelper\.)/.test(it))
        ? configIn(folder)
        : undefined;
      const own = path && path !== above ? await this.#addConfig(path, listings) : undefined;
      nearest.set(folder, own ?? nearest.get(dirname(folder)) ?? outermost);
    }
    const unasked = await Promise.all(UNASKED.map((syntax) => prepare({ syntax }, this.#reader)));
    for (const listing of listings) {
      const configured = nearest.get(listing.folder);
      // A syntax whose `claims` fails does so again in the check of its config.
      if (configured?.prepared)
        await this.#addClaims(listing, configured.prepared.syntax, configured).catch(() => {});
      for (const { syntax } of unasked) await this.#addClaims(listing, syntax);
    }
    return [...this.#projects.values()];
  }

  async #addConfig(config: string, listings: readonly Listing[]): Promise<Configured> {
    const folder = dirname(config);
    const prepared = await prepare({ config }, this.#reader).catch(() => undefined);
    const project = this.#projectAt(folder, prepared?.syntax.name ?? "none", config);
    this.#give(project, [config]);
    if (!prepared) return { project };
    const below = prepared.config.templates?.length
      ? listings.filter((it) => isInside(it.folder, folder))
      : [];
    const files = below.flatMap((it) => it.names.map((name) => join(it.folder, name)));
    this.#give(project, files.filter(templateTest(prepared)));
    this.#give(
      project,
      sourcesOf(prepared).filter((it) => !list(it).names.length),
    );
    return { project, prepared };
  }

  async #addClaims(listing: Listing, syntax: Syntax, configured?: Configured): Promise<void> {
    const sources = configured?.prepared ? sourcesOf(configured.prepared) : [];
    for (const claim of await claimsIn(listing, syntax, this.#reader)) {
      const files = filesOf(claim);
      if (files.every((file) => this.#owners.has(file))) continue;
      const isNamed = [claim.home, ...files].some((it) => sources.includes(it));
      const home = configured && isNamed ? configured.project.folder : claim.home;
      this.#give(this.#projectAt(home, syntax.name, configured?.project.config), files);
    }
  }

  #projectAt(folder: string, syntax: string, config: string | undefined): Project {
    const key = [folder, syntax, config].join("\0");
    const project = this.#projects.get(key) ?? {
      syntax,
      folder,
      files: [],
      ...(config && { config }),
      root: this.#root,
    };
    this.#projects.set(key, project);
    return project;
  }

  #give(project: Project, files: readonly string[]): void {
    for (const file of files) {
      if (this.#owners.has(file)) continue;
      this.#owners.set(file, project);
      project.files.push(file);
    }
  }
}
