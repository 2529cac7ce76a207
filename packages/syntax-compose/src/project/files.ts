import { type Limits, PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { parseEnvFile, parseRawEnvFile } from "../env-file.js";
import { type ComposeDocument, parseComposeFile } from "./document.js";
import { fill, type Scope, type Setting, seeing } from "./variables.js";

export interface Disk {
  /** The absolute form of a path that counts from `folder`. */
  resolve(folder: string, path: string): string;
  /** The names of the files in a folder. One that cannot be read has none. */
  list(folder: string): readonly string[];
  /** The text of a file, or `undefined` if there is none. A pipe or a device is an error. */
  read(file: string): Promise<string | undefined>;
}

/** Hears what is wrong with a project. A `"need"` is a fault only until the user has added what a clone lacks. */
export type Report = (error: PropertyError, level: "error" | "need" | "warning") => void;

/** A file, and the setting that names it. */
export interface Reference {
  file: string;
  namedBy?: Setting;
  /** Its absence is no fault. */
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

/** Reads the files of a project, each once. One that is missing or faulty is reported, and counts as empty. */
export class ProjectFiles {
  readonly disk: Disk;
  readonly limits: Limits;
  readonly report: Report;
  readonly #documents = new Map<string, ComposeDocument[] | undefined>();
  readonly #lines = new Map<string, Setting[] | undefined>();
  readonly #rawLines = new Map<string, Setting[] | undefined>();

  constructor(disk: Disk, limits: Limits, report: Report) {
    this.disk = disk;
    this.limits = limits;
    this.report = report;
  }

  /** The `.env` files and `env_file`s that were found. */
  get envFiles(): string[] {
    return [...this.#lines.keys(), ...this.#rawLines.keys()];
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
    const parse = (text: string) => parseComposeFile(reference.file, text, this.limits);
    return this.#read(reference, "Compose file", this.#documents, parse);
  }

  /** The lines of `.env` files, in order. */
  async linesOf(references: readonly Reference[]): Promise<Setting[]> {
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
    try {
      const text = await this.disk.read(file);
      if (text !== undefined) known.set(file, await parse(text));
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      known.set(file, undefined);
      this.report(error.with({ file }), "error");
    }
    if (!known.has(file) && !isOptional) this.#reportMissing(reference, kind);
    return known.get(file);
  }

  /** An env file is often left out of a repository, so it is an error only where its name is a slip. */
  #reportMissing({ file, namedBy, isUncertain }: Reference, kind: Kind): void {
    const similar = isUncertain ? undefined : suggest(nameOf(file), this.disk.list(this.folderOf(file)));
    const advice = similar ? `did you mean ${similar}?` : "add it, or correct its path.";
    const subject = isUncertain ? "that is named here, with an unset variable," : nameOf(file);
    const isNeed = isUncertain || (kind === "env file" && !similar);
    this.report(
      errorAt(namedBy, "IO", `The ${kind} ${subject} does not exist; ${advice}`),
      isNeed ? "need" : "error",
    );
  }
}

type Kind = "Compose file" | "env file";
