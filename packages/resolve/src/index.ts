export type { EnvironmentOptions, Variables } from "./environment.js";
export { Environment } from "./environment.js";
export type { SecretsOption } from "./error-masker.js";
export type { Setting, Shape } from "./ranking.js";
/** @internal */
export { RelativeNames } from "./relative-names.js";
export type { Entries, ResolveOptions } from "./resolve-all.js";
export { resolveAll, resolveAllAsync } from "./resolve-all.js";
export type { TreeOptions } from "./resolve-tree.js";
export { resolveTree, resolveTreeAsync } from "./resolve-tree.js";
export type { PendingSettings, SetAllOptions } from "./set-all.js";
export { pendingSettings, setAll, setAllAsync } from "./set-all.js";
export type {
  Claim,
  ClaimContext,
  SettingSource,
  SourceContext,
  SourceDisk,
  Syntax,
  SyntaxOptions,
} from "./syntax/syntax.js";

// For `config` and the testkit.

/** @internal */
export {
  ASYNC_METHODS,
  FORMATS,
  problemInResult,
  problemsInMembers,
  SYNTAX_METHODS,
  type SyntaxMethod,
} from "./syntax/contract.js";
