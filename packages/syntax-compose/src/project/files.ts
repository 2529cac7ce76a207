import { type Limits, PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import type { Setting, SourceContext, SourceDisk } from "@propertyhelper/resolve";
import { parseEnvFile, parseRawEnvFile } from "../env-file.js";
import { type ComposeDocument, parseComposeFile } from "./document.js";
import { fill, type Scope, seeing } from "./variables.js";

/** Hears what is wrong with a project. */
type Report = NonNullable<SourceContext["onProblem"]>;

/** Compose files as they were parsed, for another reading of the same project. */
export type Parses = Map<string, { text: string; documents: Promise<ComposeDocument[]> }>;

/** A file, and the setting that names it. */
export interface Reference {
  file: string;
  namedBy?: Setting;
  /** Its absence is no problem. */
  isOptional?: boolean;
  /** Its path holds a name that is unset. */
  isUncertain?: boolean;
  /** It has `format: raw`. */
  isRaw?: boolean;
}

/** An error at the place of a setting's value. */
export const errorAt = (setting: Setting | undefined, code: string, reason: string): PropertyError =>
  new PropertyError(code, reason, { file: setting?.file, line: setting?.line, ...setting?.valueAt });

/** The last part of a path. */
export const nameOf = (path: string): string => path.replace(/.*[/\\]/, "");

/** Reads the files of a project, each once. One that is missing or broken is reported, and counts as empty. */
export class ProjectFiles {
  readonly disk: SourceDisk;
  readonly limits: Limits;
  readonly report: Report;
  readonly #parses: Parses;
  /** The env files of the list that is being read. None of them is another's right name. */
  #named = new Set<string>();
  readonly #documents = new Map<string, ComposeDocument[] | undefined>();
  readonly #lines = new Map<string, Setting[] | undefined>();
  readonly #rawLines = new Map<string, Setting[] | undefined>();

  constructor(disk: SourceDisk, limits: Limits, report: Report, parses: Parses = new Map()) {
    this.#parses = parses;
    this.disk = disk;
    this.limits = limits;
    this.report = report;
  }

  /** The `.env` files and `env_file`s that were found. */
  get envFiles(): string[] {
    return [...this.#lines.keys(), ...this.#rawLines.keys()];
  }

  /** The Compose files that were found, and cannot be read. */
  get brokenFiles(): string[] {
    return [...this.#documents].flatMap(([file, documents]) => (documents ? [] : file));
  }

  folderOf(file: string): string {
    return this.disk.resolve(file, "..");
  }

  /** The file that a value names once it is filled. */
  reference(namedBy: Setting, folder: string, variables: Scope): Reference {
    const { text, isWhole } = fill(seeing(namedBy, variables));
    const path = text.replace(/^~(?=[/\\])/, () => String(variables("HOME")[0]?.value ?? "~"));
    return { file: this.disk.resolve(folder, path), namedBy, isUncertain: !isWhole };
  }

  /** The documents of a Compose file, or `undefined` if it cannot be read. */
  documentsOf(reference: Reference): Promise<ComposeDocument[] | undefined> {
    const { file } = reference;
    const parse = (text: string): Promise<ComposeDocument[]> => {
      const known = this.#parses.get(file);
      const documents = known?.text === text ? known.documents : parseComposeFile(file, text, this.limits);
      this.#parses.set(file, { text, documents });
      return documents;
    };
    return this.#read(reference, "Compose file", this.#documents, parse);
  }

  /** The lines of `.env` files, in order. */
  async linesOf(references: readonly Reference[]): Promise<Setting[]> {
    this.#named = new Set(references.map(({ file }) => file));
    const lines: Setting[][] = [];
    for (const reference of references) {
      const { file, isRaw } = reference;
      const [known, parser] = isRaw ? [this.#rawLines, parseRawEnvFile] : [this.#lines, parseEnvFile];
      const parse = (text: string) => parser(text).map((line) => ({ ...line, file }));
      lines.push((await this.#read(reference, "env file", known, parse)) ?? []);
    }
    return lines.flat();
  }

  async #read<Parsed>(
    reference: Reference,
    kind: Kind,
    known: Map<string, Parsed | undefined>,
    parse: (text: string) => Parsed | Promise<Parsed>,
  ): Promise<Parsed | undefined> {
    const { file, isOptional } = reference;
    // A project names this as the default of a path, to read nothing.
    if (known.has(file) || file === "/dev/null") return known.get(file);
    if (isOptional && !this.disk.list(this.folderOf(file)).includes(nameOf(file))) return undefined;
    try {
      const text = await this.disk.read(file);
      if (text !== undefined) known.set(file, await parse(text));
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      known.set(file, undefined);
      this.report(error.with({ file }), "error");
    }
    if (!known.has(file) && !isOptional) await this.#reportMissing(reference, kind);
    return known.get(file);
  }

  /** An env file is often left out of a repository, so it is an error only where its name is a typo. */
  async #reportMissing({ file, namedBy, isUncertain }: Reference, kind: Kind): Promise<void> {
    const folder = this.folderOf(file);
    const others = this.disk.list(folder).filter((name) => !this.#named.has(this.disk.resolve(folder, name)));
    const similar = isUncertain ? undefined : suggest(nameOf(file), others);
    const advice = similar ? `did you mean ${similar}?` : "add it, or correct its path.";
    const subject = isUncertain ? "that is named here, with an unset variable," : nameOf(file);
    const isNeed = isUncertain || (kind === "env file" && !similar) || (await this.#isLeftOut(file, namedBy));
    this.report(
      errorAt(namedBy, "IO", `The ${kind} ${subject} does not exist; ${advice}`),
      isNeed ? "need" : "error",
    );
  }

  /** Whether git's files beside the one that names it tell that a clone lacks a file, as it does a submodule's. */
  async #isLeftOut(file: string, namedBy: Setting | undefined): Promise<boolean> {
    const { disk } = this;
    const folder = this.folderOf(namedBy?.file ?? file);
    for (const name of disk.list(folder).filter((it) => it === ".gitmodules" || it === ".gitignore")) {
      const text = (await disk.read(disk.resolve(folder, name)).catch(() => "")) ?? "";
      for (const [, path = ""] of text.matchAll(/^[ \t]*(?:path = )?\/?([\w.][\w./-]*)\*?\r?$/gm)) {
        const root = disk.resolve(folder, path);
        if (file.startsWith(root) && /^($|[/\\])/.test(file.slice(root.length))) return true;
      }
    }
    return false;
  }
}

type Kind = "Compose file" | "env file";
