import type { DelegateList, Limits, UnsetPolicy } from "@propertyhelper/core";
import type { PropertyFormat } from "@propertyhelper/property-files";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";

/** A syntax's short name, package or path, alone or with its options in a pair; in a script, also the syntax, or its factory. */
export type SyntaxEntry =
  | "ant"
  | "compose"
  | "dotenv"
  | "envsubst"
  | "spring"
  | (string & {})
  | readonly [name: string, options?: object]
  | Syntax
  | ((options: SyntaxOptions) => Syntax | Promise<Syntax>);

/** A package or a path, with its options in a pair; in a script, also a delegate itself. */
export type DelegateEntry = string | readonly [name: string, options?: object] | DelegateList;

/** The contents of a `propertyhelper` config. Paths count from the config's folder. */
export interface Config {
  $schema?: string;
  /** The tool whose placeholders and files to read. Without it and without `delegates`, it is `"ant"`. */
  syntax?: SyntaxEntry;
  /** For `compose`, `dotenv` and `envsubst`, the only names to expand. One may end in `*`. */
  only?: readonly string[];
  /** Added to those of `syntax`, or without that the whole set. The last is asked first. */
  delegates?: readonly DelegateEntry[];
  /** Property files, or folders for the syntax to read. An earlier one beats a later one. */
  files?: readonly string[];
  /** Globs of the templates that `check FOLDER` and editors check. */
  templates?: readonly string[];
  /** Globs of the files and folders that `check FOLDER` and editors pass over. */
  exclude?: readonly string[];
  /** For those of `files` whose name does not tell it, the format. */
  formats?: Readonly<Record<string, PropertyFormat>>;
  /** The active profiles, unless the call names others. They beat the files' `spring.profiles.active`. */
  profiles?: readonly string[];
  /** For the command, the seconds that async delegates may take in all. */
  timeout?: number;
  /** Properties that beat the files. */
  properties?: Readonly<Record<string, string | number | boolean>>;
  /** More names whose values are secrets. `*` matches anything, and a leading `!` exempts. */
  secrets?: readonly string[];
  onUnset?: UnsetPolicy;
  limits?: Partial<Limits>;
  /** Packages or paths whose default export is a task for build files, or a list of tasks. */
  tasks?: readonly (string | object)[];
}

/** Gives a config written as a script its types. */
export function defineConfig(config: Config): Config {
  return config;
}
