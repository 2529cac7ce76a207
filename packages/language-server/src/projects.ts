import { realpath } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type Access, type Analysis, analyze, findProjects, type Project } from "@propertyhelper/project";
import { FolderWatch } from "./folder-watch.js";

/** A project and its latest analysis. */
export interface Served {
  project: Project;
  analysis: Analysis;
  /** The files that were read, past their links. */
  realFiles: string[];
}

interface Options extends Required<Omit<Access, "trustedFolder">> {
  /** Hears all the analyses whenever some are new, and which of their files the editor has changed. */
  onAnalyzed(analyses: Analysis[], edited: string[]): void;
}

/** A save or a checkout changes many files in a row. */
const DISK_MILLISECONDS = 50;

/** The name of a config that is code. */
const SCRIPT_CONFIG = /^propertyhelper\.config\.[cm]?[jt]s$/;

/** Keeps the analyses of a workspace's projects up to date. A project that has changed is analyzed whole. */
export class Projects {
  readonly #options: Options;
  readonly #access: Access;
  readonly #watch = new FolderWatch((path) => this.changedOnDisk(path));
  #roots: string[];
  /** With no folder to serve, each file that was opened stands for its own project. */
  readonly #hasFolders: boolean;
  #served: Served[] = [];
  #edited = new Set<string>();
  #changed = new Set<string>();
  #needsSearch = true;
  #timer: NodeJS.Timeout | undefined;
  #updating = Promise.resolve();

  constructor(roots: string[], options: Options) {
    this.#roots = roots;
    this.#hasFolders = roots.length > 0;
    this.#options = options;
    // Half-typed code must not run, so a script counts as it is saved.
    const textOf = (path: string) => (SCRIPT_CONFIG.test(basename(path)) ? undefined : options.textOf(path));
    this.#access = { trusted: options.trusted, textOf };
  }

  edited(path: string): void {
    this.#edited.add(path);
    if (!this.#hasFolders && !this.#roots.includes(path)) this.changeRoots([path], []);
    // A config says which files are templates.
    this.#needsSearch ||= this.#served.some(({ project }) => project.config === path);
    // Keystrokes that have already arrived are taken together.
    setImmediate(() => this.current());
  }

  changedOnDisk(path: string): void {
    this.#changed.add(path);
    this.#needsSearch = true;
    this.#timer ??= setTimeout(() => this.current(), DISK_MILLISECONDS);
  }

  changeRoots(added: string[], removed: string[]): void {
    this.#roots = [...this.#roots.filter((it) => !removed.includes(it)), ...added];
    this.#needsSearch = true;
    void this.current();
  }

  /** Settles when the analyses have taken in every change so far. */
  current(): Promise<void> {
    const update = (): Promise<void> => this.#update();
    this.#updating = this.#updating.then(update, update);
    return this.#updating;
  }

  /** The projects that read a file, its own first. */
  async holding(file: string): Promise<Served[]> {
    await this.current();
    const isOwner = ({ project }: Served): number => Number(project.files.includes(file));
    return this.#served.filter((it) => reads(it, file)).sort((a, b) => isOwner(b) - isOwner(a));
  }

  async #update(): Promise<void> {
    const [edited, changed, needsSearch] = [[...this.#edited], [...this.#changed], this.#needsSearch];
    if (!edited.length && !needsSearch) return;
    clearTimeout(this.#timer);
    [this.#edited, this.#changed, this.#needsSearch, this.#timer] = [new Set(), new Set(), false, undefined];

    const earlier = new Map(this.#served.map((it) => [JSON.stringify(it.project), it]));
    const isStale = (it: Served): boolean =>
      edited.some((file) => reads(it, file)) || changed.some((path) => mayDependOn(it, path));
    const served: Served[] = [];
    for (const project of needsSearch ? await this.#search() : this.#served.map((it) => it.project)) {
      const known = earlier.get(JSON.stringify(project));
      served.push(known && !isStale(known) ? known : await this.#analyze(project));
    }
    this.#served = served;
    this.#options.onAnalyzed(
      served.map(({ analysis }) => analysis),
      edited.filter((file) => served.some((it) => reads(it, file))),
    );
  }

  async #search(): Promise<Project[]> {
    const options = { ...this.#access, onFolder: (folder: string) => this.#watch.add(folder) };
    const found: Project[][] = [];
    // A folder of the workspace may have been deleted.
    for (const root of this.#roots) found.push(await findProjects(root, options).catch(() => []));
    return [...new Map(found.flat().map((it) => [it.files.join("\0"), it])).values()];
  }

  async #analyze(project: Project): Promise<Served> {
    const analysis = await analyze(project, { ...this.#access, offline: true });
    const realFiles = await Promise.all(analysis.files.map((file) => realpath(file).catch(() => file)));
    for (const file of [...analysis.files, ...realFiles]) this.#watch.add(dirname(file));
    return { project, analysis, realFiles };
  }
}

const reads = ({ project, analysis }: Served, file: string): boolean =>
  project.files.includes(file) || analysis.files.includes(file);

/** Besides what it reads, a project depends on its plugins, and on files that are missing. */
function mayDependOn(served: Served, path: string): boolean {
  const { project, analysis, realFiles } = served;
  const home = project.config ? dirname(project.config) : project.folder;
  const lacksFile = analysis.problems.some(({ code }) => ["IO", "IMPORT", "BUILD", "CONFIG"].includes(code));
  return reads(served, path) || realFiles.includes(path) || path.startsWith(join(home, "/")) || lacksFile;
}
