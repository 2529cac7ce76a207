/** Files that one tool reads together. All its paths are absolute. */
export interface Project {
  /** The name of its syntax, or `"none"` for a config that has none or cannot be loaded. */
  syntax: string;
  folder: string;
  /** The files that are its own. A check may read more, such as imports. */
  files: string[];
  /** The config that it is loaded with. */
  config?: string;
  /** The `secrets` of the nearest config, which count for all the projects below it. */
  secrets?: readonly string[];
  /** The folder in which it was found. Without trust, nothing outside it is read. */
  root: string;
}

/** What may be read and run. */
export interface Access {
  /** Gives an editor's unsaved text in place of a file's, or `undefined`. It gets an absolute path. */
  textOf?: (path: string) => string | undefined;
  /** Lets a config run its code, shows the environment, and follows imports and links out of the folder. */
  trusted?: boolean;
  /** Limits that trust: a config outside this folder runs no code. */
  trustedFolder?: string;
}
