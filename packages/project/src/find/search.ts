import { dirname, join } from "node:path";
import { configIn } from "@propertyhelper/config";
import type { Syntax } from "@propertyhelper/resolve";
import type { Project } from "../project.js";
import { isInside, type Reader } from "../reader.js";
import { claimsIn, filesOf, prepare } from "./claims.js";
import { exclusionTest, globTest, guardsIn, type PlacedConfig, sourcesOf } from "./configured.js";
import { type Listing, list } from "./walk.js";

/** The syntaxes that claim files with no config. A file belongs to the first that claims it. */
const UNASKED = ["compose", "dotenv", "spring", "ant"];

/** A config, and what it decides for the folders below it. */
interface Configured extends PlacedConfig {
  path: string;
  /** It has none if it cannot be loaded, which its check will say. */
  syntax: Syntax | undefined;
  /** By its own `exclude`, or that of a config above it. */
  isExcluded(file: string): boolean;
}

/** Gives each file to one project. */
export class Search {
  readonly #root: string;
  readonly #reader: Reader;
  readonly #projects = new Map<string, Project>();
  readonly #taken = new Set<string>();
  /** For each folder, the nearest config. */
  readonly #nearest = new Map<string, Configured | undefined>();

  constructor(root: string, reader: Reader) {
    this.#root = root;
    this.#reader = reader;
  }

  /** The projects in the listings, each of which comes before those below it. `above` is the config nearest to the first. */
  async through(all: readonly Listing[], above: string | undefined): Promise<Project[]> {
    const outermost = above === undefined ? undefined : await this.#load(above, undefined);
    const listings: Listing[] = [];
    for (const listing of all) {
      const { folder, names } = listing;
      const outer = this.#nearest.get(dirname(folder)) ?? outermost;
      const path = names.some((it) => /^(package\.json$|propertyhelper\.)/.test(it))
        ? configIn(folder)
        : undefined;
      const configured =
        path && path !== above && !outer?.isExcluded(path) ? await this.#load(path, outer) : outer;
      this.#nearest.set(folder, configured);
      listings.push({
        ...listing,
        names: names.filter((name) => !configured?.isExcluded(join(folder, name))),
      });
    }
    for (const configured of new Set([outermost, ...this.#nearest.values()]))
      if (configured) this.#addConfig(configured, listings);

    const unasked = await Promise.all(UNASKED.map((syntax) => prepare({ syntax }, this.#reader)));
    for (const listing of listings) {
      const configured = this.#nearest.get(listing.folder);
      // A syntax whose `claims` fails does so again in the check of its config.
      if (configured?.syntax) await this.#addClaims(listing, configured.syntax, configured).catch(() => {});
      for (const { syntax } of unasked) await this.#addClaims(listing, syntax);
    }
    return [...this.#projects.values()];
  }

  async #load(path: string, outer: Configured | undefined): Promise<Configured> {
    const prepared = await prepare({ config: path }, this.#reader).catch(() => undefined);
    const config = prepared?.config ?? (await guardsIn(path, this.#reader));
    const excludes = exclusionTest({ path, config });
    return {
      path,
      config,
      syntax: prepared?.syntax,
      isExcluded: (file) => excludes(file) || outer?.isExcluded(file) === true,
    };
  }

  #addConfig(configured: Configured, listings: readonly Listing[]): void {
    const { path, config, syntax } = configured;
    const { templates = [] } = config;
    const below = templates.length ? listings.filter((it) => isInside(it.folder, dirname(path))) : [];
    const files = below.flatMap((it) => it.names.map((name) => join(it.folder, name)));
    const sources = sourcesOf(configured).filter((it) => list(it).failure);
    const own = [path, ...files.filter(globTest(configured, templates)), ...sources];
    this.#give(own, {
      syntax: syntax?.name ?? "none",
      folder: dirname(path),
      config: path,
      secrets: config.secrets,
    });
  }

  /** With `configured`, the syntax is that config's. What the config names itself goes to the config's own project. */
  async #addClaims(listing: Listing, syntax: Syntax, configured?: Configured): Promise<void> {
    const { secrets } = this.#nearest.get(listing.folder)?.config ?? {};
    const sources = configured ? sourcesOf(configured) : [];
    for (const claim of await claimsIn(listing, syntax, this.#reader)) {
      const files = filesOf(claim).filter((file) => isInside(file, claim.home));
      const isNamed = [claim.home, ...files].some((it) => sources.includes(it));
      const folder = configured && isNamed ? dirname(configured.path) : claim.home;
      this.#give(files, { syntax: syntax.name, folder, config: configured?.path, secrets });
    }
  }

  #give(files: readonly string[], to: Omit<Project, "files" | "root">): void {
    const key = [to.folder, to.syntax, to.config].join("\0");
    for (const file of files) {
      if (this.#taken.has(file)) continue;
      this.#taken.add(file);
      if (!this.#projects.get(key)?.files.push(file))
        this.#projects.set(key, { ...to, files: [file], root: this.#root });
    }
  }
}
