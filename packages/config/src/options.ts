import type { AsyncOptions, Delegate } from "@propertyhelper/core";
import type { DecodeOptions, PropertyFormat } from "@propertyhelper/property-files";
import type { Claim, SetAllOptions, Setting, SourceContext, Variables } from "@propertyhelper/resolve";
import type { SecretNames } from "@propertyhelper/secrets";
import type { DelegateEntry, SyntaxEntry } from "./config.js";

/** Where to find the config, and what a program adds to it. Paths count from `cwd`. */
export interface LoadOptions extends DecodeOptions, AsyncOptions {
  /** Where the search starts. Defaults to the process's folder. */
  cwd?: string;
  /** A config to use in place of the search, or `false` for none. */
  path?: string | false;
  /** The syntax, in place of the config's. */
  syntax?: SyntaxEntry;
  /** For `compose`, `dotenv` and `envsubst`, the only names to expand. One may end in `*`. */
  only?: readonly string[];
  /** Gives the variables of one service's container as the properties. Without a syntax, it chooses `compose`. */
  service?: string;
  /** Shows the environment under its plain names. By default the syntax decides. */
  environment?: "beats files" | "loses to files";
  /** More delegates, or the names of their modules, asked before the config's. A name may have options in a pair. */
  use?: readonly DelegateEntry[];
  /** More settings, which beat the config's. */
  settings?: readonly Setting[];
  /** More property files or folders, which lose to `settings` and beat the config's. */
  files?: readonly string[];
  /** The format of `files`, whatever their names say. */
  format?: PropertyFormat;
  /** The active profiles, in place of the config's. */
  profiles?: readonly string[];
  /** More names of secrets, besides the config's. `false` leaves errors unmasked. */
  secrets?: SecretNames;
  /** Loaders that stand in for packages that are not installed. */
  bundled?: Readonly<Record<string, () => Promise<Record<string, unknown>>>>;
  /** Receives the errors in the settings' values, which otherwise throw. */
  onError?: SetAllOptions["onError"];
}

/** Options of `prepareConfig`. */
export interface PrepareOptions extends LoadOptions {
  /** @internal Gives each setting from JSON or YAML its `shape`. An empty list or map is then a setting that may have no value. */
  shapes?: boolean;
  /** @internal What `@propertyhelper/project` changes about the loading. */
  analysis?: Pick<SourceContext, "places" | "faultsOnly" | "textOf" | "fileCache" | "onProblem"> & {
    /** With `false`, no module is loaded but those in `bundled`. */
    trusted?: boolean;
    variables?: Variables;
    /** The files and folders that the syntax has claimed. They take the place of the default files, and lose to all others. */
    claimed?: readonly string[];
    readMore?: Claim["readMore"];
    /** Gives the delegate to register in place of one. */
    adapt?(delegate: Delegate): Delegate;
  };
}
