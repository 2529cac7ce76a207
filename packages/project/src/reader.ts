import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { PrepareOptions } from "@propertyhelper/config";
import type { Delegate } from "@propertyhelper/core";
import type { EnvOptions } from "@propertyhelper/evaluator-env";
import { readText } from "@propertyhelper/property-files";
import type { Variables } from "@propertyhelper/resolve";
import type { Access } from "./project.js";
import { bundledPackages } from "./workspace/bundled.js";

/** Whether a path is a folder or lies below it. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The one door to a project's files, its code and the environment. Without trust it keeps to the root. */
export class Reader {
  readonly trusted: boolean;
  readonly variables: Variables;
  /** The files that were asked for. */
  readonly files = new Set<string>();
  /** Those that lie outside the root, and were taken as empty. */
  readonly refused = new Set<string>();
  /** Texts that stand in even for unsaved ones. */
  readonly repaired = new Map<string, string>();
  readonly unsavedTextOf: (path: string) => string | undefined;
  readonly #realRoot: string;

  constructor(root: string, { textOf = () => undefined, trusted = false }: Access) {
    this.trusted = trusted;
    this.variables = trusted ? process.env : {};
    this.unsavedTextOf = textOf;
    this.#realRoot = realPathOf(root);
  }

  readonly mayRead = (path: string): boolean => this.trusted || isInside(realPathOf(path), this.#realRoot);

  /** The text that a reader is to take in place of a file's, if any. */
  readonly textOf = (path: string): string | undefined => {
    const isAllowed = this.mayRead(path);
    (isAllowed ? this.files : this.refused).add(path);
    return isAllowed ? (this.repaired.get(path) ?? this.unsavedTextOf(path)) : "";
  };

  async read(path: string): Promise<string> {
    return (await readText(path, { textOf: this.textOf })).text;
  }

  /** The options that make a config's loading use this door. */
  get loading(): Pick<PrepareOptions, "analysis" | "bundled"> {
    const { trusted, variables, textOf } = this;
    const analysis = {
      trusted,
      variables,
      textOf,
      faultsOnly: true,
      adapt: trusted ? undefined : withoutUser,
    };
    return { analysis, bundled: trusted ? bundledPackages : { ...bundledPackages, ...WITHOUT_ENVIRONMENT } };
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
