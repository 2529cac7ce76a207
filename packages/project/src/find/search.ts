import { dirname, join } from "node:path";
import { configIn, type Setup } from "@propertyhelper/config";
import type { OpenProject } from "../open-project.js";
import { isInside, type Reader } from "../reader.js";
import {
  choosesSyntax,
  claimsIn,
  claimsInTime,
  claimsOn,
  filesOf,
  type PlacedClaim,
  unaskedSetups,
} from "./claims.js";
import {
  type Configured,
  exclusionFilter,
  globFilter,
  loadConfigured,
  plainSetup,
  sourcesOf,
} from "./configured.js";
import { type Listing, list } from "./listing.js";

/** A config, and what it decides for the folders below it. */
interface Scope extends Configured {
  outer: Scope | undefined;
  excluded(files: string[]): string[];
  /** The files below it that no config excludes, if it has templates. */
  files: string[];
}

/** How a search treats configs. */
export interface SearchOptions {
  ignoresConfigs?: boolean;
  /** The seconds that a config may take to load, and its syntax to claim the files of a folder. */
  timeout?: number;
}

/** Gives each file to one project. */
export class Search {
  readonly #reader: Reader;
  readonly #options: SearchOptions;
  readonly #projects = new Map<string, OpenProject>();
  readonly #taken = new Set<string>();
  /** For each folder, the nearest config. */
  readonly #nearest = new Map<string, Scope | undefined>();
  /** The claim of each config on its own files and templates. */
  readonly #ownClaims = new Map<OpenProject, PlacedClaim>();
  /** The configs whose syntax has failed to claim. It is not asked again. */
  readonly #failed = new Set<Scope>();

  constructor(reader: Reader, options: SearchOptions) {
    this.#reader = reader;
    this.#options = options;
  }

  /** The projects in the listings, each of which comes before those below it. `above` is the config nearest to the first. */
  async through(all: readonly Listing[], above: string | undefined): Promise<OpenProject[]> {
    const outermost = above === undefined ? undefined : await this.#load(above, undefined);
    const listings: Listing[] = [];
    for (const listing of all) listings.push(await this.#enter(listing, outermost));
    for (const scope of new Set([outermost, ...this.#nearest.values()])) if (scope) this.#addConfig(scope);

    const plain = await plainSetup(this.#reader);
    for (const listing of listings) {
      const scope = this.#nearest.get(listing.folder);
      const chooses = scope?.setup && choosesSyntax(scope.setup);
      if (chooses) await this.#addOwnClaims(listing, scope);
      for (const setup of await unaskedSetups((!chooses && scope?.setup) || plain, listing.names))
        this.#add(await claimsIn(listing, setup.syntax, this.#reader), setup, scope);
    }
    for (const project of this.#projects.values()) {
      const own = this.#ownClaims.get(project);
      project.claims = [...(own ? [own] : []), ...claimsOn(project.files, project.claims)];
    }
    return [...this.#projects.values()].filter(({ files }) => files.length);
  }

  /** Loads the folder's config, if it has one, and gives the listing without what is excluded. */
  async #enter(listing: Listing, outermost: Scope | undefined): Promise<Listing> {
    const { folder, names } = listing;
    const outer = this.#nearest.get(dirname(folder)) ?? outermost;
    const mayHaveConfig =
      !this.#options.ignoresConfigs && names.some((it) => /^(package\.json$|propertyhelper\.)/.test(it));
    const path = mayHaveConfig ? configIn(folder) : undefined;
    const isNew = path && path !== outermost?.path && !outer?.excluded([path]).length;
    const scope = isNew ? await this.#load(path, outer) : outer;
    this.#nearest.set(folder, scope);
    if (!scope) return listing;

    const excluded = new Set(scope.excluded(names.map((name) => join(folder, name))));
    const kept = names.filter((name) => !excluded.has(join(folder, name)));
    for (let it: Scope | undefined = scope; it; it = it.outer)
      for (const name of it.config.templates ? kept : []) it.files.push(join(folder, name));
    return { ...listing, names: kept };
  }

  async #load(path: string, outer: Scope | undefined): Promise<Scope> {
    const configured = await loadConfigured(path, this.#reader, this.#options.timeout);
    const own = exclusionFilter(configured);
    const excluded = (files: string[]): string[] => [...own(files), ...(outer?.excluded(files) ?? [])];
    return { ...configured, outer, excluded, files: [] };
  }

  #addConfig(scope: Scope): void {
    const { path, config, setup, errors } = scope;
    const folder = dirname(path);
    const templates = globFilter(
      scope,
      config.templates ?? [],
    )(scope.files).filter((it) => !this.#taken.has(it));
    const project = this.#projectAt(folder, setup, scope);
    this.#give([path, ...templates, ...sourcesOf(scope).filter((it) => list(it).failure)], project);
    project.errors = errors;
    if (setup) this.#ownClaims.set(project, { home: folder, templates });
  }

  /** Asks a config's own syntax. If that fails, the config's project says so. */
  async #addOwnClaims(listing: Listing, scope: Scope): Promise<void> {
    const setup = scope.setup as Setup;
    if (this.#failed.has(scope)) return;
    try {
      this.#add(await claimsInTime(listing, setup, this.#reader, this.#options.timeout), setup, scope);
    } catch (error) {
      this.#failed.add(scope);
      scope.errors.push(error);
    }
  }

  /** What a config names itself goes to the config's own project. */
  #add(claims: readonly PlacedClaim[], setup: Setup, scope: Scope | undefined): void {
    const sources = scope && scope.setup === setup ? sourcesOf(scope) : [];
    for (const claim of claims) {
      const files = filesOf(claim).filter((file) => isInside(file, claim.home));
      const isNamed = scope && [claim.home, ...files].some((it) => sources.includes(it));
      const project = this.#projectAt(isNamed ? dirname(scope.path) : claim.home, setup, scope);
      this.#give(files, project);
      project.claims.push(claim);
    }
  }

  /** The project of a syntax in a folder. */
  #projectAt(folder: string, setup: Setup | undefined, scope: Scope | undefined): OpenProject {
    const config = setup ? setup.path : scope?.path;
    const syntax = setup?.syntax.name ?? "none";
    const key = [folder, syntax, config].join("\0");
    const project = this.#projects.get(key) ?? {
      syntax,
      folder,
      files: [],
      config,
      secrets: scope?.config.secrets,
      root: this.#reader.root,
      setup,
      claims: [],
      reader: this.#reader.fork(),
      errors: [],
      // A config that leaves the syntax to the files has no say in what they see.
      variables: setup === scope?.setup ? scope?.variables : undefined,
    };
    this.#projects.set(key, project);
    return project;
  }

  #give(files: readonly string[], project: OpenProject): void {
    for (const file of files) if (!this.#taken.has(file) && this.#taken.add(file)) project.files.push(file);
  }
}
