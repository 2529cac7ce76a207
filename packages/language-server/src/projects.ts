import { realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import {
  type Access,
  type Analysis,
  analyze,
  findProjects,
  isInside,
  type Project,
} from "@propertyhelper/project";
import { FolderWatch } from "./folder-watch.js";

/** A project, and the folder that the editor's trust covers for it. */
interface Found {
  project: Project;
  trustedFolder: string;
}

/** A project and its latest analysis. */
export interface Served extends Found {
  analysis: Analysis;
  /** The files that were read, past their links. */
  realFiles: string[];
}

interface Options extends Required<Pick<Access, "textOf" | "trusted">> {
  /** Hears all the analyses whenever some are new, and which of their files the editor has changed. */
  onAnalyzed(analyses: Analysis[], edited: string[]): void;
}

/** A save or a checkout changes many files in a row. */
const DISK_MILLISECONDS = 50;

/** An editor may report the changes in these too, which are many. */
const NEVER_SEARCHED = /[\\/](node_modules|\.git)[\\/]/;

/** The name of a config that is code. */
const SCRIPT_CONFIG = /^propertyhelper\.config\.[cm]?[jt]s$/;

/** Keeps the analyses of a workspace's projects up to date. A project that has changed is analyzed whole. */
export class Projects {
  readonly #options: Options;
  readonly #access: Access;
  readonly #watch = new FolderWatch((path) => this.changedOnDisk(path));
  #folders: string[];
  /** With no folder to serve, each file that was opened stands for its own project. */
  readonly #loneFiles = new Set<string>();
  #editorWatches = false;
  #served: Served[] = [];
  #edited = new Set<string>();
  #changed = new Set<string>();
  #needsSearch = true;
  #timer: NodeJS.Timeout | undefined;
  #updating = Promise.resolve();

  constructor(folders: string[], options: Options) {
    this.#folders = folders;
    this.#options = options;
    // Half-typed code must not run, so a script counts as it is saved.
    const textOf = (path: string) => (SCRIPT_CONFIG.test(basename(path)) ? undefined : options.textOf(path));
    this.#access = { trusted: options.trusted, textOf };
  }

  edited(path: string): void {
    this.#edited.add(path);
    if (!this.#folders.length && !this.#loneFiles.has(path)) {
      this.#loneFiles.add(path);
      this.#needsSearch = true;
    }
    // A config says which files are templates.
    this.#needsSearch ||= this.#served.some(({ project }) => project.config === path);
    // Keystrokes that have already arrived are taken together.
    setImmediate(() => this.current());
  }

  changedOnDisk(path: string): void {
    if (NEVER_SEARCHED.test(path) && !this.#watch.has(dirname(path))) return;
    this.#changed.add(path);
    this.#needsSearch = true;
    this.#timer ??= setTimeout(() => this.current(), DISK_MILLISECONDS);
  }

  /** Tells whether the editor reports the changes in its workspace's folders. */
  setEditorWatches(editorWatches: boolean): void {
    this.#editorWatches = editorWatches;
    this.#watch.leaveToEditor(editorWatches ? this.#folders : []);
  }

  changeFolders(added: string[], removed: string[]): void {
    this.#folders = [...this.#folders.filter((it) => !removed.includes(it)), ...added];
    this.setEditorWatches(this.#editorWatches);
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

    const projects: Found[] = needsSearch ? await this.#search() : this.#served;
    // A change in a folder that the search passes over, such as a build's output, concerns no project.
    const relevant = changed.filter((path) => this.#watch.has(dirname(path)) || this.#watch.has(path));
    const isStale = (it: Served): boolean =>
      edited.some((file) => reads(it, file)) || relevant.some((path) => mayDependOn(it, path));
    const earlier = new Map(this.#served.map((it) => [keyOf(it), it]));
    const served: Served[] = [];
    for (const found of projects) {
      const known = earlier.get(keyOf(found));
      served.push(known && !isStale(known) ? known : await this.#analyze(found));
    }
    this.#served = served;
    this.#options.onAnalyzed(
      served.map(({ analysis }) => analysis),
      edited.filter((file) => served.some((it) => reads(it, file))),
    );
  }

  async #search(): Promise<Found[]> {
    const options = { ...this.#access, onFolder: (folder: string) => this.#watch.add(folder) };
    const found = new Map<string, Found>();
    for (const root of this.#folders.length ? this.#folders : this.#loneFiles) {
      // One folder of a workspace may lie in another, whose config is trusted too.
      const [outermost] = this.#folders.filter((it) => isInside(root, it)).sort();
      const trustedFolder = outermost ?? dirname(root);
      // A folder of the workspace may have been deleted.
      for (const project of await findProjects(root, { ...options, trustedFolder }).catch(() => []))
        found.set(project.files.join("\0"), { project, trustedFolder });
    }
    return [...found.values()];
  }

  async #analyze({ project, trustedFolder }: Found): Promise<Served> {
    const analysis = await analyze(project, { ...this.#access, trustedFolder, offline: true });
    const realFiles = await Promise.all(analysis.files.map((file) => realpath(file).catch(() => file)));
    for (const file of [...analysis.files, ...realFiles]) this.#watch.add(dirname(file));
    return { project, trustedFolder, analysis, realFiles };
  }
}

const keyOf = ({ project, trustedFolder }: Found): string => JSON.stringify([project, trustedFolder]);

const reads = ({ project, analysis }: Served, file: string): boolean =>
  project.files.includes(file) || analysis.files.includes(file);

/** Besides what it reads, a project depends on its plugins, and on files that are missing. */
function mayDependOn(served: Served, path: string): boolean {
  const { project, analysis, realFiles } = served;
  const home = project.config ? dirname(project.config) : project.folder;
  const lacksFile = analysis.problems.some(({ code }) => ["IO", "IMPORT", "BUILD", "CONFIG"].includes(code));
  return reads(served, path) || realFiles.includes(path) || isInside(path, home) || lacksFile;
}
