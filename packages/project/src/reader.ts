import { realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { PrepareOptions } from "@propertyhelper/config";
import { type Delegate, PropertyError } from "@propertyhelper/core";
import type { EnvOptions } from "@propertyhelper/evaluator-env";
import { formatOfName, readText } from "@propertyhelper/property-files";
import type { Setting, SourceContext, Variables } from "@propertyhelper/resolve";
import type { Access } from "./project.js";
import { bundledPackages } from "./workspace/bundled.js";

/** Whether a path is a folder or lies below it. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** What the command adds to an `Access`. */
export interface Reach extends Access {
  /** Decides, in place of `trusted`, whether a config may run code. */
  mayRun?: (config: string) => boolean;
  /** The user has named the files, so they may be pipes. */
  isNamed?: boolean;
  /** The settings of `-D`, which may name files as variables do. */
  defined?: readonly Setting[];
}

/** The heap that the limits of a check are made for. */
const HEAP_BYTES = 2 ** 29;

/** Parsed, YAML and JSON can take 500 times their size in memory. */
const MOST_KIBIBYTES = { nested: 512, flat: 2048 };

/** Each takes over a kilobyte once it can be explained, and a check holds those of all modes and profiles at once. */
const MOST_ITEMS = 100_000;

const BEYOND_LIMIT =
  "the limit of a check; list it in a config's exclude, or check it by name, which allows as much for each 512 MB of Node's --max-old-space-size.";

const NO_VARIABLES = {};

/** The one door to a project's files, its code and the environment. Without trust it keeps to the root. */
export class Reader {
  readonly root: string;
  readonly variables: Variables;
  /** The files that were asked for. */
  readonly files = new Set<string>();
  /** Those that lie outside the root, and were taken as empty. */
  readonly refused = new Set<string>();
  /** Texts that stand in even for unsaved ones. */
  readonly repaired = new Map<string, string>();
  readonly fileCache: NonNullable<SourceContext["fileCache"]>;
  readonly #reach: Reach;
  #realRoot: string | undefined;
  /** How many times the limits of a check may be used. */
  #room: number;
  #items = 0;

  constructor(root: string, reach: Reach, fileCache: Reader["fileCache"] = new Map()) {
    this.root = root;
    this.variables = reach.trusted ? process.env : NO_VARIABLES;
    this.fileCache = fileCache;
    this.#reach = reach;
    this.#room = reach.isNamed ? Infinity : 1;
  }

  /** The variables as a syntax's claims see them, with `-D` above them. */
  get variablesOfClaims(): Variables {
    const { defined = [] } = this.#reach;
    if (!defined.length) return this.variables;
    return {
      ...this.variables,
      ...Object.fromEntries(defined.map(({ name, value }) => [name, String(value)])),
    };
  }

  /** A reader for one project. It opens no file again that this one has read. */
  fork(): Reader {
    const reader = new Reader(this.root, this.#reach, this.fileCache);
    reader.#room = this.#room;
    return reader;
  }

  /** Holds files that the user has named to what a check can fit into the heap. */
  async limitToHeap(): Promise<void> {
    const { getHeapStatistics } = await import("node:v8");
    this.#room = Math.max(1, Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES));
  }

  /** Counts what a project holds against the limit of a check. */
  count(items: number): void {
    this.#items += items;
    const limit = MOST_ITEMS * this.#room;
    if (this.#items <= limit) return;
    const reason = `With its modes or profiles, this project has over ${limit} settings and placeholders, or their worth in faulty lines, ${BEYOND_LIMIT}`;
    throw new PropertyError("LIMIT", reason);
  }

  readonly mayRead = (path: string): boolean => {
    if (this.#reach.trusted) return true;
    this.#realRoot ??= realPathOf(this.root);
    return isInside(realPathOf(path), this.#realRoot);
  };

  mayRun(config: string | undefined): boolean {
    const { trusted = false, trustedFolder, mayRun } = this.#reach;
    if (config === undefined) return trusted;
    if (mayRun) return mayRun(config);
    return trusted && (trustedFolder === undefined || isInside(config, trustedFolder));
  }

  hasTrustOf(other: Reader, config: string): boolean {
    return this.variables === other.variables && this.mayRun(config) === other.mayRun(config);
  }

  unsavedTextOf(path: string): string | undefined {
    return this.#reach.textOf?.(path);
  }

  /** The text to take in place of a file's, if any. */
  standInFor(path: string): string | undefined {
    const isAllowed = this.mayRead(path);
    (isAllowed ? this.files : this.refused).add(path);
    return isAllowed ? (this.repaired.get(path) ?? this.unsavedTextOf(path)) : "";
  }

  /** As `standInFor`, for a file that is to be parsed. */
  readonly textOf = (path: string): string | undefined => {
    const text = this.standInFor(path);
    if (this.#room < Infinity) this.#checkFile(path, text);
    return text;
  };

  #checkFile(file: string, unsaved: string | undefined): void {
    const stats = unsaved === undefined ? statSync(file, { throwIfNoEntry: false }) : undefined;
    if (stats && !stats.isFile() && !stats.isDirectory() && !this.#reach.isNamed)
      throw new PropertyError("IO", "This is a pipe or a device, which a check does not wait for.", { file });
    const isNested = ["yaml", "json"].includes(formatOfName(basename(file)) ?? "");
    const limit = MOST_KIBIBYTES[isNested ? "nested" : "flat"] * this.#room;
    if ((unsaved?.length ?? stats?.size ?? 0) > limit * 1024)
      throw new PropertyError("LIMIT", `The file is over ${limit} KiB, ${BEYOND_LIMIT}`, { file });
  }

  async read(path: string): Promise<string> {
    // Such a text only tells what a file is for. Whoever takes values from it judges its encoding.
    const { textOf, fileCache } = this;
    return (await readText(path, { textOf, fileCache, fallback: "windows-1252" })).text;
  }

  /** The options that make the loading of a config, or of none, use this door. */
  loading(config: string | undefined): Required<Pick<PrepareOptions, "analysis" | "bundled">> {
    const { variables, textOf, fileCache } = this;
    const isClosed = !this.#reach.trusted;
    const trusted = this.mayRun(config);
    // A stranger's config must not choose which files become values.
    const { "@propertyhelper/evaluator-file": readsFiles, ...harmless } = bundledPackages;
    return {
      analysis: { trusted, variables, textOf, fileCache, adapt: isClosed ? withoutUser : undefined },
      bundled: trusted ? bundledPackages : { ...harmless, ...(isClosed && WITHOUT_ENVIRONMENT) },
    };
  }
}

const WITHOUT_ENVIRONMENT = {
  async "@propertyhelper/evaluator-env"() {
    const { envEvaluator, optionTypes } = await import("@propertyhelper/evaluator-env");
    return { optionTypes, default: (options?: EnvOptions) => envEvaluator({ env: {}, ...options }) };
  },
};

/** The system properties tell who runs the program, and where. */
function withoutUser(delegate: Delegate): Delegate {
  if (!("evaluate" in delegate) || !delegate.reserved) return delegate;
  const own = delegate.reserved.filter((name) => name.startsWith("user."));
  return {
    ...delegate,
    evaluate: (name, helper) => (own.includes(name) ? `<${name}>` : delegate.evaluate(name, helper)),
  };
}

/** A file that does not exist is where its folder is. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
