import type { Setup } from "@propertyhelper/config";
import type { Variables } from "@propertyhelper/resolve";
import type { PlacedClaim } from "./find/claims.js";
import type { Project } from "./project.js";
import type { Reader } from "./reader.js";

/** The name of a template that stands for standard input. */
export const STDIN = "-";

/** A project with its loaded config and its claims. A search gives such projects, and so does a command line. */
export interface OpenProject extends Project {
  /** It has none if its config cannot be loaded. */
  setup: Setup | undefined;
  /** The ways in which its files are used. Each is loaded by itself. */
  claims: PlacedClaim[];
  reader: Reader;
  /** What was thrown while its config was loaded or its files were claimed. */
  errors: unknown[];
  /** The process's variables as its config has left them. */
  variables?: Variables;
  /** The user has named its files, so nothing more is to come from outside. */
  isNamed?: boolean;
}
