import type { AsyncOptions, DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import type { Environment, Variables } from "../environment.js";
import type { SecretsOption } from "../error-masker.js";
import type { Setting } from "../ranking.js";

/**
 * All that one tool does on the way from files to values. `--syntax` and a config take a module that exports one, or
 * its factory. Only that factory, `readSettings`, `withoutComments` and `claims` may be async.
 */
export interface Syntax {
  /** What messages call it. */
  name: string;
  /** Its expanders and evaluators. */
  delegates: DelegateList;
  /** Shows the variables under their plain names, above the files. */
  environment?: boolean;
  /** Tells that its factory heeds the option `only`, which is otherwise refused. */
  takesOnly?: boolean;
  /** Tells the same of the option `service`. */
  takesService?: boolean;
  /** The format of the files that it finds, and of one whose name tells none. Defaults to `"properties"`. */
  defaultFormat?: "properties" | "xml" | "env" | "json" | "yaml";
  /** The variables that may answer a name, the strongest first. By default it is the one of that name. */
  variablesFor?(name: string, variables: Variables): readonly string[];
  /** The files that a folder gives, the strongest first. Those that do not exist are passed over. */
  filesIn?(folder: string, variables: Variables): readonly string[];
  /** The files to read when the user names none, the strongest first. Each must exist. */
  defaultFiles?(
    cwd: string,
    variables: Variables,
    onWarning: (warning: PropertyError) => void,
  ): readonly string[];
  /** Gives the entries of a file as `{ name, value, line }`, of which a later beats an earlier, or `undefined` for the usual parser. */
  parse?(
    file: { path: string; format: string; text: string },
    onWarning: (warning: PropertyError) => void,
  ): readonly Setting[] | undefined;
  /** Takes over from `filesIn` and `parse`, where one file decides which others count. It gives what `setAll` takes. */
  readSettings?(sources: readonly SettingSource[], context: SourceContext): Promise<Setting[]>;
  /** A template with blanks in place of what the tool never fills, which then stays as it is written. It must keep its length. */
  withoutComments?(text: string, path: string): string | Promise<string>;
  /** The placeholders that the tool surely reads otherwise than they were meant. A long template comes in pieces that overlap. */
  caveatsIn?(
    text: string,
    isSet: (name: string) => boolean,
  ): readonly { reason: string; reference: string; offset: number }[];
  /** Which files of a folder are its own, and how they are used: a list of claims, each checked by itself. The first gives the values of `get`. */
  claims?(names: readonly string[], context: ClaimContext): readonly Claim[] | Promise<readonly Claim[]>;
  /** What all the spellings of a name share, if the tool takes several for one. */
  plainName?(name: string): string;
}

/** What `claims` works with, besides the names. */
export interface ClaimContext {
  folder: string;
  /** Gives the text of one of the files. */
  read(name: string): Promise<string>;
  /** The folder that the user has named or is in. */
  root?: string;
  variables?: Variables;
  /** It is given where the claims should hold the files that these files name, and not where only the folder's values are wanted. */
  disk?: SourceDisk;
}

/** The files as a syntax may read them: with an editor's unsaved text, within the limits and the trust, and each opened once. */
export interface SourceDisk {
  /** The absolute form of a path that counts from `folder`. */
  resolve(folder: string, path: string): string;
  /** The names of the files in a folder. One that cannot be read has none. */
  list(folder: string): readonly string[];
  /** The text of a file, or `undefined` if there is none. A pipe or a device is an error. */
  read(file: string): Promise<string | undefined>;
}

/** One way in which a tool uses the files of a folder, such as with one profile. Paths count from that folder. */
export interface Claim {
  /** The files that give values, the strongest first. */
  files?: readonly string[];
  /** A folder that the syntax is to read as a whole, in place of those of `files` that lie in it. */
  folder?: string;
  profiles?: readonly string[];
  /** The files that are filled with the values. */
  templates?: readonly string[];
  /** The format of the templates, if the tool parses them before it fills them. In YAML, only their values are then filled. */
  format?: Syntax["defaultFormat"];
  /** In YAML templates, the tags whose nodes the tool drops unfilled. */
  droppedTags?: readonly string[];
  /** Gives more settings, which lose to those that `files` and the user have given. A check judges the hidden ones too. */
  readMore?(settings: readonly Setting[], context: SourceContext): Promise<Setting[]>;
  /** The files that `readMore` reads, so that no other project takes them. */
  reads?: readonly string[];
  /** The names that the tool uses without a placeholder, of which one may end in `*`. With this list, a check hints at unused settings. */
  consumes?: readonly string[];
  /** The names that the tool sets by itself when it runs. */
  provides?: readonly string[];
  /** Files such as `.env.example`, whose `NAME=` lines declare names and give no values. */
  examples?: readonly string[];
  /** An Ant build file. */
  buildFile?: string;
  /** Says why a check passes over these files, as when they are another tool's. It becomes a hint. */
  unchecked?: string;
}

/** What a syntax's factory gets, besides the options of its own that the module's `optionTypes` lists. */
export interface SyntaxOptions {
  /** The only names to expand. One that ends in `*` stands for all that start so. */
  only?: readonly string[];
  /** The part of a project whose variables are to be the properties, such as a service of Compose. */
  service?: string;
  /** The config's further names of secrets, if it has any. */
  secrets?: readonly string[];
}

/** Something that the user has named: settings such as those of `-D`, a file or a folder. An earlier one wins. */
export type SettingSource =
  { settings: readonly Setting[] } | { file: string; format?: Syntax["defaultFormat"] } | { folder: string };

/** What `readSettings` works with, besides the sources. */
export interface SourceContext extends AsyncOptions, SecretsOption {
  /** It has its delegates, and no properties yet. */
  helper: PropertyHelper;
  cwd: string;
  /** `undefined` where the variables are not shown. */
  environment: Environment | undefined;
  /** The profiles that the user has named. */
  profiles: readonly string[] | undefined;
  /** Where a config names them, unless the call itself does. */
  profilesPlace?: Pick<Setting, "file" | "line">;
  /** The encoding that the user has forced. */
  encoding: string | undefined;
  /** Asks for the `shape` of each setting from JSON or YAML. */
  shapes?: boolean;
  /** Asks for the `nameAt` and the `valueAt` of each setting. */
  places?: boolean;
  /** Asks for no warning of what is right as it is, and only cannot be worked out here. */
  faultsOnly?: boolean;
  /** Gives an editor's unsaved text for a file. Pass it to whatever reads one, or use `read`. */
  textOf?: (path: string) => string | undefined;
  /** @internal What has been read, by its path. Pass it on with `textOf`, so that no file is opened twice. */
  fileCache?: Map<string, { text: string; bytes?: Uint8Array }>;
  /** Reads a source as if there were no `readSettings`: through `filesIn` and `parse`, with encodings and unsaved text. */
  read(source: SettingSource): Promise<Setting[]>;
  /** Reads the files that are no sources, or that need a parser of their own. */
  disk: SourceDisk;
  /** Only a check has it, to hear of problems that need not stop the reading. A `"need"` is for a file that a fresh clone may lack. */
  onProblem?(error: PropertyError, level: "error" | "warning" | "need"): void;
  /** The command reports a warning that has an `owner` only if its answer is built from that property. */
  onWarning(warning: PropertyError): void;
}
