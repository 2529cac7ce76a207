import type { DelegateList, Limits, UnsetPolicy } from "@propertyhelper/core";

/** A package or a path, with its options in a pair; in a script, also a delegate itself. */
export type DelegateEntry = string | readonly [name: string, options?: object] | DelegateList;

/** The contents of a `propertyhelper` config. Paths count from the config's folder. */
export interface Config {
  $schema?: string;
  /** The whole set of delegates, the last asked first. Without it: Ant's defaults and the system properties. */
  delegates?: readonly DelegateEntry[];
  /** Property files. An earlier one beats a later one. */
  files?: readonly string[];
  /** Properties that beat the files. */
  properties?: Readonly<Record<string, string | number | boolean>>;
  onUnset?: UnsetPolicy;
  limits?: Partial<Limits>;
  /** Packages or paths whose default export is a task for build files, or a list of tasks. */
  tasks?: readonly (string | object)[];
}

/** Gives a config written as a script its types. */
export function defineConfig(config: Config): Config {
  return config;
}
