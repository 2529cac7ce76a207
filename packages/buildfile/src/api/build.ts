import type { AsyncOptions, NamedValues, PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Condition } from "@propertyhelper/evaluator-conditions";
import type { DecodeOptions, ReadOptions } from "@propertyhelper/property-files";
import type { Place, Uncertainty } from "./place.js";
import type { Task } from "./task.js";

/** Options of `evaluateBuildFile`. Those of decoding are for property files. */
export interface BuildOptions extends DecodeOptions, AsyncOptions {
  /** The targets to run after the top-level tasks, or `"default"` for the project's own choice. By default none. */
  targets?: readonly string[] | "default";
  /** User properties, as `-D` gives them. */
  properties?: NamedValues;
  references?: NamedValues;
  /** Lends its delegates and limits, and its properties as user properties. Its own table stays as it is. */
  helper?: PropertyHelper;
  /** Your own tasks. They may replace the built-in ones. */
  tasks?: readonly Task[];
  /** Your own conditions, by element name. */
  conditions?: Readonly<Record<string, Condition>>;
  /** The environment that the build sees. Defaults to the process's. */
  env?: Readonly<Record<string, string | undefined>>;
  /** A folder whose files `SYSTEM` entities may include, besides the build file's own. */
  entityRoot?: string;
  /** Gives unsaved text to read in place of a file's, or `undefined`. It gets an absolute path. */
  textOf?: (path: string) => string | undefined;
  /** @internal What has been read, by its path. */
  fileCache?: ReadOptions["fileCache"];
  /**
   * Says whether a file or a folder may be looked at. What one that may not could set is uncertain, and no error.
   * It gets an absolute path, with its links as they are.
   */
  mayRead?: (path: string) => boolean;
  /** Receives the text of each `<echo>` as it runs, so also before a failure. */
  onEcho?: (text: string) => void;
  /**
   * Receives the error of each top-level `<fail>`, or of a task there that cannot do without an unset property.
   * It is then not thrown. The top level goes on, and no target runs.
   */
  onFail?: (error: PropertyError) => void;
}

/** A step whose outcome rests on something uncertain: an echo, a gate or a `<fail>`. */
export interface Guess extends Place {
  what: string;
  cause: Uncertainty;
}

/** A placeholder that stayed as written. Gates and conditions, where that is usual, do not count. */
export interface UnsetReference {
  /** Its `line` and `column` are where the placeholder starts in the file as it is written. Its `offset` counts in that line. */
  error: PropertyError;
  /** The property whose value holds it, if any. */
  owner?: string;
}

/** A placeholder that nothing in the build or its files could set, or that cannot be read. */
export interface Slip extends UnsetReference {
  /** A name that the build sets, and that is one edit from its own. */
  suggestion?: string;
  /** It is most likely a typo. Otherwise it may be meant to come from `-D`. */
  isError: boolean;
  /** A step that is not evaluated, and that may set it after all. */
  maybeSetBy?: Uncertainty;
}

/** What a dry run found. */
export interface BuildResult {
  /** The main project's properties and references when the run ended. */
  helper: PropertyHelper;
  /** The absolute paths of the files that were read. `check` adds those that it reads. */
  files: string[];
  /** The text of each `<echo>`. */
  output: string[];
  /** The tasks that were not evaluated. */
  skipped: (Place & { task: string })[];
  guesses: Guess[];
  unset: UnsetReference[];
  /** The names that the build set or might have set. One with an uncertain hole in it counts as an open end. */
  names: string[];
  /** The skipped steps that could have set further names, which nothing spells out. */
  openEnded: Uncertainty[];
  /** Why a property's value, or its being unset, may differ in a real build. `undefined` means that it is certain. */
  uncertaintyOf(name: string): Promise<Uncertainty | undefined>;
  /** Reads every target, macro and import without running them, and finds the placeholders that can never be filled. */
  check(): Promise<Slip[]>;
}
