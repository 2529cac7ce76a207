// A command line makes a project just as a search does. `--syntax` decides, then a config, and otherwise the files do.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type LoadOptions, loadSetup, type Setup } from "@propertyhelper/config";
import { PropertyError } from "@propertyhelper/core";
import { formatOfName } from "@propertyhelper/property-files";
import { isEnvFile } from "../env-file.js";
import { type OpenProject, STDIN } from "../open-project.js";
import { listed, showPath } from "../problems/wording.js";
import { Reader } from "../reader.js";
import {
  choosesSyntax,
  claimsIn,
  claimsOn,
  filesOf,
  hasTellingName,
  namesSyntax,
  type PlacedClaim,
  unaskedSetups,
} from "./claims.js";
import { list } from "./listing.js";

/** A syntax, and what it claims. */
interface Claimant {
  setup: Setup;
  claims: PlacedClaim[];
}

/** Makes the projects that one command line stands for. Its config is loaded once. */
export class NamedProjects {
  readonly #cwd = process.cwd();
  readonly #reader: Reader;
  readonly #setup: Setup;
  readonly #loading: LoadOptions;
  readonly #buildFile: string | undefined;
  readonly #isDecided: boolean;

  static async open(loading: LoadOptions, buildFile?: string): Promise<NamedProjects> {
    const reader = new Reader(process.cwd(), { trusted: true, isNamed: true, defined: loading.settings });
    const setup = await loadSetup({ ...loading, ...reader.loading(undefined) });
    return new NamedProjects(reader, setup, loading, buildFile);
  }

  private constructor(reader: Reader, setup: Setup, loading: LoadOptions, buildFile: string | undefined) {
    this.#reader = reader;
    this.#setup = setup;
    this.#loading = loading;
    this.#buildFile = buildFile;
    this.#isDecided = loading.syntax !== undefined || buildFile !== undefined || choosesSyntax(setup);
  }

  /** Whether `-p`, `-f` or the config says which files to read. */
  get namesSources(): boolean {
    return (this.#loading.files ?? this.#buildFile ?? this.#setup.config.files) !== undefined;
  }

  get hasConfig(): boolean {
    return this.#setup.path !== undefined;
  }

  /** Whether the chosen syntax reads files here by itself. */
  get hasDefaultFiles(): boolean {
    return Boolean(this.#setup.syntax.defaultFiles?.(this.#cwd, process.env, () => {}).length);
  }

  /** The project of the sources that are named, in the syntax that they all have. */
  async ofSources(): Promise<OpenProject> {
    const setups: (Setup | undefined)[] = [];
    for (const path of this.#isDecided ? [] : (this.#loading.files ?? []))
      setups.push(await this.#setupOfSource(resolve(path)));
    const isShared = setups.every((it) => it?.syntax.name === setups[0]?.syntax.name);
    return this.#project((isShared && setups[0]) || this.#setup);
  }

  /** The project whose values a command gives: that of its sources, or without any that of the working folder. */
  async ofValues(): Promise<OpenProject> {
    if (this.#setup.service !== undefined) return this.#project(this.#setup);
    if (this.namesSources) return this.ofSources();
    const { setup = this.#setup, claims: [claim] = [] } = (await this.#claimantOf(this.#cwd)) ?? {};
    const { defaultFiles, filesIn } = setup.syntax;
    if (defaultFiles) return this.#project(setup);
    if (claim)
      return this.#project(setup, {
        ...claim,
        templates: undefined,
        profiles: undefined,
        readMore: undefined,
      });
    const hasFiles = filesIn?.(this.#cwd, process.env).some((name) => existsSync(name));
    return this.#project(setup, hasFiles ? { folder: this.#cwd } : {});
  }

  /** The project whose values a program gets. With no other source, those are the `.env` files'. */
  async ofProgram(): Promise<OpenProject> {
    const { syntax, service } = this.#setup;
    const hasOwnFiles = syntax.defaultFiles || syntax.filesIn?.(this.#cwd, process.env).some(isEnvFile);
    if (this.namesSources || service !== undefined || (this.#isDecided && hasOwnFiles))
      return this.ofValues();
    const dotenv = await this.#setup.withSyntax("dotenv");
    if (!this.#isDecided) return this.#project(dotenv);
    const files = dotenv.syntax.defaultFiles?.(this.#cwd, process.env, this.#loading.onWarning ?? (() => {}));
    return this.#project(this.#setup, { files });
  }

  /** For each template, the project in which it is filled. Those of one claim share a project. */
  async ofTemplates(paths: readonly string[]): Promise<OpenProject[]> {
    const projects = new Map<string, OpenProject>();
    const result: OpenProject[] = [];
    for (const path of paths) {
      const { setup = this.#setup, claims = [] } = (await this.#claimantOfFile(path)) ?? {};
      const claim = claimToFill(resolve(path), claims);
      const key = claim ? JSON.stringify([setup.syntax.name, { ...claim, templates: undefined }]) : "";
      if (!projects.has(key)) projects.set(key, this.#project(claim ? setup : this.#setup, claim));
      result.push(projects.get(key) as OpenProject);
    }
    return result;
  }

  /** The projects in which files are checked: each that claims one, and one for all the other templates. */
  async ofChecked(paths: readonly string[]): Promise<OpenProject[]> {
    await this.#reader.limitToHeap();
    if (!paths.length) return [await this.ofSources()];
    const projects: OpenProject[] = [];
    const templates: string[] = [];
    for (const path of paths) {
      const claimant = await this.#claimantOfFile(path);
      if (claimant) projects.push(this.#project(claimant.setup, ...claimant.claims));
      else templates.push(path);
    }
    return templates.length ? [...projects, this.#project(this.#setup, { templates })] : projects;
  }

  #project(setup: Setup, claim: Partial<PlacedClaim> = {}, ...others: PlacedClaim[]): OpenProject {
    const [folder, buildFile] = [this.#cwd, this.#buildFile];
    // A build file is a source too, so no default files are read beside it.
    const claims = [claim, ...others].map((it) => ({
      home: folder,
      ...(buildFile && { buildFile, files: [] }),
      ...it,
    }));
    const { syntax, path: config } = setup;
    const files = [...new Set(claims.flatMap(filesOf))];
    const reader = this.#reader.fork();
    return {
      syntax: syntax.name,
      folder,
      root: folder,
      files,
      config,
      setup,
      claims,
      reader,
      errors: [],
      isNamed: true,
    };
  }

  /** The first syntax that claims a file, with its claims on that file. */
  async #claimantOfFile(path: string, { isAlone = false } = {}): Promise<Claimant | undefined> {
    const [file, name] = [resolve(path), basename(path)];
    // To claim may take parsing the folder's other files, which is in vain for a name that tells no format.
    if (path === STDIN || !(this.#isDecided || formatOfName(name))) return undefined;
    const listing = isAlone ? { folder: dirname(file), names: [name] } : list(dirname(file));
    // A config that only gives values does not take a file from its own tool.
    const hasSyntax = (this.#loading.syntax ?? this.#buildFile) !== undefined || namesSyntax(this.#setup);
    for (const setup of hasSyntax ? [this.#setup] : await unaskedSetups(this.#setup, [name])) {
      const claims = claimsOn(
        [file],
        await claimsIn(listing, setup.syntax, this.#reader, { isShallow: isAlone }),
      );
      if (claims.length) return { setup, claims };
    }
    return undefined;
  }

  /** The syntax that a file or a folder of `-p` belongs to, if any. */
  async #setupOfSource(path: string): Promise<Setup | undefined> {
    if ((this.#loading.format ?? formatOfName(basename(path))) === "env")
      return this.#setup.withSyntax("dotenv");
    if (!list(path).failure) return (await this.#claimantOf(path))?.setup;
    if (!hasTellingName(basename(path))) return undefined;
    const { setup, claims = [] } = (await this.#claimantOfFile(path, { isAlone: true })) ?? {};
    return claims.some(({ files }) => files?.includes(path)) ? setup : undefined;
  }

  /** The one project that gives a folder's values. A build is none, since it would have to be run. */
  async #claimantOf(folder: string, { isShallow = true } = {}): Promise<Claimant | undefined> {
    const listing = list(folder);
    const setups = this.#isDecided
      ? [this.#setup]
      : await unaskedSetups(this.#setup, [...listing.names, ...listing.folders]);
    const taken = new Set<string>();
    const found: [Claimant, file: string][] = [];
    for (const setup of setups) {
      // A tool may also look in a folder below, as Spring does in `config`.
      const others = (setup.syntax.filesIn?.(folder, process.env) ?? []).map((it) =>
        dirname(resolve(folder, it)),
      );
      const own = await claimsIn(listing, setup.syntax, this.#reader, { isShallow });
      for (const below of own.length ? [] : new Set(others.filter((it) => it !== folder))) {
        const [claim] = await claimsIn(list(below), setup.syntax, this.#reader, { isShallow });
        if (claim) own.push({ ...claim, folder });
      }
      const files = own.flatMap((claim) => filesOf({ ...claim, examples: [], buildFile: undefined }));
      const first = files.find((file) => !taken.has(file));
      if (first) found.push([{ setup, claims: own }, first]);
      for (const file of files) taken.add(file);
    }
    // The files of the second may be ones that the first reads.
    if (found.length > 1 && isShallow) return this.#claimantOf(folder, { isShallow: false });
    if (found.length > 1) throw ambiguity(found, folder);
    if (found[0]) return found[0][0];
    // A variable may name files that lie elsewhere.
    const setup = setups.find(({ syntax }) => syntax.defaultFiles?.(folder, process.env, () => {}).length);
    return setup && { setup, claims: [] };
  }
}

/** Of the claims on a file, the one to fill it with. An example or a build is no source of the text that is made from it. */
function claimToFill(file: string, claims: readonly PlacedClaim[]): PlacedClaim | undefined {
  const asTemplate = claims.find(({ templates }) => templates?.includes(file));
  if (asTemplate) return asTemplate;
  const own = claims.filter(({ files }) => files?.includes(file));
  // A profile's own file counts only with that profile.
  const inProfile = own.find(({ profiles }) => profiles?.some((it) => basename(file).includes(`-${it}.`)));
  return own[0] && { ...(inProfile ?? { ...own[0], profiles: undefined }), expandsSource: true };
}

function ambiguity(found: readonly [Claimant, string][], folder: string): PropertyError {
  const projects = listed(found.map(([{ setup }, file]) => `${setup.syntax.name} (${showPath(file)})`));
  const flags = found.map(([{ setup }]) => `--syntax ${setup.syntax.name}`).join(" or ");
  const reason = `This folder holds several projects, ${projects}; choose one with ${flags}, or name a file with -p.`;
  return new PropertyError("AMBIGUOUS", reason, { file: folder });
}
